#include "reference_pbr.h"

/* A lobe times N.L, for directions in a frame whose +Z is the normal. */
typedef double Lobe(double alpha, Vec to_light, Vec to_eye);

static double d_vis(double alpha, Vec to_light, Vec to_eye)
{
    double light = to_light.z, eye = fmax(to_eye.z, 1e-6), a2 = alpha * alpha;
    if (light <= 0)
        return 0;
    double ggx = a2 / (PI * pow(pow(unit(add(to_light, to_eye)).z, 2) * (a2 - 1) + 1, 2));
    return light * ggx * 0.5 /
           (light * sqrt(eye * eye * (1 - a2) + a2) + eye * sqrt(light * light * (1 - a2) + a2));
}

static double sheen(double alpha, Vec to_light, Vec to_eye)
{
    double light = to_light.z, eye = sat(to_eye.z);
    if (light <= 0)
        return 0;
    double sine2 = sat(1 - pow(unit(add(to_light, to_eye)).z, 2));
    return light * (2 + 1 / alpha) * pow(sine2, 0.5 / alpha) /
           (8 * PI * (light + eye - light * eye));
}

/* The share of even light that a lobe reflects. Directions are spread evenly, so it must be wide.
 */
static double integral_of(Lobe *lobe, double alpha, double cosine)
{
    enum { SAMPLES = 4096 };
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double height = (i + 0.5) / SAMPLES, radius = sqrt(1 - height * height);
        sum += lobe(alpha, vec(radius * cos(2.399963 * i), radius * sin(2.399963 * i), height),
                    vec(sqrt(1 - cosine * cosine), 0, cosine));
    }
    return sum * 2 * PI / SAMPLES;
}

/* The same, from a table that is kept for each of the last few lobes. */
static double directional_albedo(Lobe *lobe, double alpha, double cosine)
{
    enum { STEPS = 24, KEPT = 16 };
    static struct Table {
        Lobe *lobe;
        double alpha, values[STEPS + 1];
    } tables[KEPT];
    static int made;
    struct Table *table = tables;
    while (table < tables + KEPT && (table->lobe != lobe || table->alpha != alpha))
        table++;
    if (table == tables + KEPT) {
        table = &tables[made++ % KEPT];
        table->lobe = lobe, table->alpha = alpha;
        for (int i = 0; i <= STEPS; i++)
            table->values[i] = integral_of(lobe, alpha, pow((double)i / STEPS, 2));
    }
    double place = fmin(sqrt(sat(cosine)) * STEPS, STEPS - 1e-9);
    const double *low = &table->values[(int)place];
    return low[0] + (low[1] - low[0]) * fmod(place, 1);
}

static double brightest_of(Vec color)
{
    return fmax(color.x, fmax(color.y, color.z));
}

static double alpha_of(double gloss, double least)
{
    return fmax(pow(1 - gloss, 2), least);
}

static Vec dielectric_head_on(const gobo_material_desc *material)
{
    Vec tinted = scale(load(material->reflectance_color),
                       pow((material->ior - 1.0) / (material->ior + 1), 2));
    return scale(vec(sat(tinted.x), sat(tinted.y), sat(tinted.z)), material->reflectance);
}

static Vec schlick(const Hit *hit, Vec dielectric, double cosine)
{
    const Surface *surface = &hit->surface;
    return mix(mix(dielectric, surface->albedo, surface->metallic),
               mix(grey(hit->solid->material.reflectance), grey(1), surface->metallic),
               pow(1 - cosine, 5));
}

Vec matte_albedo(const Surface *surface)
{
    return scale(surface->albedo, 1 - surface->transmission * (1 - surface->metallic));
}

Vec through_color(const Hit *hit)
{
    const float *color = hit->solid->material.translucency_color;
    Surface tinted = hit->surface;
    tinted.albedo = mix(tinted.albedo, load(color), color[3]);
    return matte_albedo(&tinted);
}

Vec unmirrored(const Hit *hit, double cosine)
{
    Vec largest = grey(brightest_of(dielectric_head_on(&hit->solid->material)));
    return sub(grey(1), schlick(hit, largest, cosine));
}

static double coat_share(const Hit *hit, Vec to_eye)
{
    return hit->solid->material.clearcoat *
           (0.04 + 0.96 * pow(1 - sat(dot(hit->surface.normal, to_eye)), 5));
}

double uncovered(const Hit *hit, Vec to_eye)
{
    const gobo_material_desc *material = &hit->solid->material;
    double taken = brightest_of(load(material->sheen));
    if (taken > 0)
        taken *= directional_albedo(sheen, alpha_of(material->sheen_gloss, 0.02),
                                    dot(hit->surface.normal, to_eye));
    return sat(1 - taken) * (1 - coat_share(hit, to_eye));
}

static Vec about_normal(Vec normal, Vec direction)
{
    Vec across = unit(cross(normal, fabs(normal.x) < 0.7 ? vec(1, 0, 0) : vec(0, 1, 0)));
    return vec(dot(direction, across), dot(direction, cross(normal, across)),
               dot(direction, normal));
}

Vec pbr(const Hit *hit, bool multiscatter, Vec to_light, Vec to_eye)
{
    const Surface *surface = &hit->surface;
    const gobo_material_desc *material = &hit->solid->material;
    double matte = (1 - surface->metallic) / PI * dot(surface->normal, to_light);
    if (dot(surface->normal, to_light) <= 0)
        return scale(through_color(hit), -matte * material->translucency * uncovered(hit, to_eye));

    Vec light = about_normal(surface->normal, to_light),
        eye = about_normal(surface->normal, to_eye);
    double alpha = alpha_of(surface->gloss, 0.002), v_h = dot(to_eye, unit(add(to_light, to_eye)));
    Vec highlight =
        scale(schlick(hit, dielectric_head_on(material), v_h), d_vis(alpha, light, eye));
    if (multiscatter)
        highlight = times(highlight, along(grey(1), schlick(hit, dielectric_head_on(material), 1),
                                           1 / directional_albedo(d_vis, alpha, eye.z) - 1));
    Vec sum = along(highlight, times(unmirrored(hit, v_h), matte_albedo(surface)),
                    matte * (1 - material->translucency));
    sum = scale(sum, uncovered(hit, to_eye));
    double coat = coat_share(hit, to_eye);
    if (brightest_of(load(material->sheen)) > 0)
        sum = along(sum, load(material->sheen),
                    (1 - coat) * sheen(alpha_of(material->sheen_gloss, 0.02), light, eye));
    return coat > 0 ? along(sum, grey(coat),
                            d_vis(alpha_of(material->clearcoat_gloss, 0.002), light, eye))
                    : sum;
}
