/* The light of the reference. */
#include "reference.h"

#include "images.h"
#include "reference_pbr.h"

static double falloff(const gobo_light *light, double distance)
{
    double q = pow(distance / light->range, 2), window = pow(sat(1 - q * q), 2);
    const double curves[] = {
        [GOBO_FALLOFF_INVERSE_SQUARE] = window / fmax(distance * distance, 0.0001),
        [GOBO_FALLOFF_INVERSE_LINEAR] = window / fmax(distance, 0.01),
        [GOBO_FALLOFF_SOFT] = sat((1 - q) / 0.36) / (1 + 25 * q),
        [GOBO_FALLOFF_RANGE_SQUARED] = pow(1 - distance / light->range, 2),
        [GOBO_FALLOFF_NONE] = 1,
    };
    return distance < light->range ? curves[light->falloff] : 0;
}

static Vec right_of(const gobo_light *light)
{
    Vec forward = unit(load(light->direction));
    Vec right = cross(forward, unit(load(light->up)));
    return unit(norm(right) > 1e-9 ? right : cross(forward, vec(0, 0, -1)));
}

/* Along the light's right, up and forward axes. */
static Vec in_light(const gobo_light *light, Vec position)
{
    Vec forward = unit(load(light->direction)), right = right_of(light);
    Vec offset = sub(position, load(light->position));
    return vec(dot(offset, right), dot(offset, cross(right, forward)), dot(offset, forward));
}

static void spot_place(const gobo_light *light, Vec local, double *u, double *v)
{
    double height = 2 * local.z * tan((double)light->outer_angle);
    *u = 0.5 + local.x / (height * (light->aspect > 0 ? light->aspect : 1));
    *v = 0.5 - local.y / height;
}

static double cone(const gobo_light *light, Vec local)
{
    if (light->aspect > 0) {
        double u, v;
        spot_place(light, local, &u, &v);
        return local.z > 0 && u == sat(u) && v == sat(v);
    }
    double outer = cos((double)light->outer_angle), inner = cos((double)light->inner_angle);
    return pow(sat((unit(local).z - outer) / fmax(inner - outer, fmin(0.001, 0.1 * (1 - outer)))),
               2);
}

/* Rodrigues's formula: counter-clockwise, seen from the tip of a unit axis. */
static Vec rotated(Vec vector, Vec axis, double angle)
{
    return along(along(scale(vector, cos(angle)), cross(axis, vector), sin(angle)), axis,
                 dot(axis, vector) * (1 - cos(angle)));
}

/* `place` is -1 to 1 across the image, with +y up. */
static Vec first_wheel(const Lamp *lamp, Vec place)
{
    const gobo_light *light = lamp->light;
    place = rotated(place, vec(0, 0, 1), -light->cookie_rotation);
    double u = 0.5 + (light->cookie_mirrored ? -0.5 : 0.5) * place.x, v = 0.5 - 0.5 * place.y;
    gobo_wrap wrap = light->type == GOBO_LIGHT_DIRECTIONAL ? GOBO_WRAP_REPEAT : GOBO_WRAP_CLAMP;
    Texel texel = sample(lamp->flat, u + light->cookie_offset[0], v + light->cookie_offset[1], wrap,
                         wrap, true);
    if (lamp->channel == GOBO_CHANNEL_ALPHA)
        return grey(texel.alpha);
    return scale(texel.color, lamp->channel == GOBO_CHANNEL_RGBA ? texel.alpha : 1);
}

static Vec sharp_gate(const Lamp *lamp, Vec place)
{
    const gobo_light *light = lamp->light;
    bool open = light->iris == 0 || norm(place) < 1 - light->iris;
    for (int i = 0; i < light->shutter_count; i++) {
        double angle = light->shutters[i].angle;
        open &= dot(place, vec(cos(angle), sin(angle), 0)) <= 1 - 2 * light->shutters[i].depth;
    }
    Vec passed = open && lamp->flat ? first_wheel(lamp, place) : grey(open);
    if (!open || !lamp->second)
        return passed;
    Vec turned = rotated(place, vec(0, 0, 1), -light->second_cookie_rotation);
    return times(passed, sample(lamp->second, 0.5 + 0.5 * turned.x + light->second_cookie_offset[0],
                                0.5 - 0.5 * turned.y + light->second_cookie_offset[1],
                                GOBO_WRAP_REPEAT, GOBO_WRAP_REPEAT, true)
                             .color);
}

/* `setback` is the metres from the light to its lens. */
static Vec gate(const Lamp *lamp, Vec local, double setback)
{
    const gobo_light *light = lamp->light;
    double u = 0.5 + local.x / light->cookie_size, v = 0.5 - local.y / light->cookie_size;
    if (light->type == GOBO_LIGHT_SPOT)
        spot_place(light, local, &u, &v);
    if (light->type == GOBO_LIGHT_POINT)
        cube_place(local, &u, &v);
    double blur = light->blur;
    if (light->focus > 0)
        blur = fmin(blur + setback * fabs(1 / (local.z - setback) - 1 / light->focus), 1);
    int steps = blur > 0 ? 8 : 0, count = 0;
    Vec sum = grey(0);
    for (int y = -steps; y <= steps; y++)
        for (int x = -steps; x <= steps; x++) {
            Vec offset = scale(vec(x, y, 0), 1 / (steps + 0.5));
            if (norm(offset) < 1)
                sum = add(sum, sharp_gate(lamp, along(vec(2 * u - 1, 1 - 2 * v, 0), offset, blur))),
                count++;
        }
    return scale(sum, 1.0 / count);
}

/* From a light that stands `setback` metres behind its lens, and has no prism. */
static Vec facet_arriving(const Scene *world, const Lamp *lamp, double setback, Vec position,
                          Vec *to_light)
{
    const gobo_light *light = lamp->light;
    bool sun = light->type == GOBO_LIGHT_DIRECTIONAL;
    Vec offset = sun ? scale(load(light->direction), -1) : sub(load(light->position), position);
    double distance = sun ? INFINITY : norm(offset);
    *to_light = unit(offset);
    if (!sun && distance >= light->range)
        return grey(0);
    Vec local = in_light(light, position);
    double strength = light->intensity * (sun ? 1 : falloff(light, distance)) *
                      (light->type == GOBO_LIGHT_SPOT ? cone(light, local) : 1);
    if (setback > 0 && local.z <= setback)
        return grey(0);
    distance *= setback > 0 ? 1 - setback / local.z : 1; /* to the lens */
    Vec color = scale(load(light->color), strength);
    if (strength == 0 || lamp->tier != TIER_PIXEL)
        return color;
    if (light->shadow &&
        is_blocked(world, (Ray){position, *to_light}, distance, light->shadow_layers))
        return grey(0);
    if (light->shadow && light->tinted_shadow)
        color = times(
            color, tint_along(world, (Ray){position, *to_light}, distance, light->shadow_layers));
    color = times(color, gate(lamp, local, setback));
    if (lamp->around)
        color = times(color, lamp->around(unit(local)));
    return scale(color, lamp->profile ? lamp->profile(unit(local)) : 1);
}

/* A prism's copies are tilted about the lens, and each is then moved back behind it. */
Vec light_arriving(const Scene *world, const Lamp *lamp, Vec position, Vec *to_light)
{
    const gobo_light *light = lamp->light;
    if (light->prism.facets == 0 && light->lens_radius == 0)
        return facet_arriving(world, lamp, 0, position, to_light);
    int count = light->prism.facets > 0 ? light->prism.facets : 1;
    double spread = count > 1 ? light->prism.spread : 0;
    double setback = light->lens_radius / tan((double)light->outer_angle);
    Vec forward = unit(load(light->direction)), right = right_of(light), up = cross(right, forward);
    Vec sum = grey(0), way = scale(forward, -1e-20), toward;
    for (int i = 0; i < count; i++) {
        double angle = light->prism.rotation + 2 * PI * i / count;
        Vec hinge = cross(forward, along(scale(right, cos(angle)), up, sin(angle)));
        gobo_light copy = *light;
        store(copy.direction, rotated(forward, hinge, spread));
        store(copy.up, rotated(up, hinge, spread));
        store(copy.position, along(load(light->position), load(copy.direction), -setback));
        copy.range += (float)setback;
        Lamp facet = *lamp;
        facet.light = &copy;
        Vec arriving = facet_arriving(world, &facet, setback, position, &toward);
        sum = along(sum, arriving, 1.0 / count);
        way = along(way, toward, norm(arriving));
    }
    *to_light = unit(way);
    return sum;
}

static Vec reflected(const gobo_frame *frame, const Hit *hit, Vec to_light, Vec to_eye)
{
    gobo_shading shading = frame->shading;
    const Surface *surface = &hit->surface;
    const gobo_material_desc *material = &hit->solid->material;
    double facing = dot(surface->normal, to_light);
    if (shading == GOBO_SHADING_PBR)
        return pbr(hit, frame->multiscatter, to_light, to_eye);
    if (facing <= 0)
        return grey(0);
    double alignment = shading == GOBO_SHADING_PHONG
                           ? dot(sub(scale(surface->normal, 2 * facing), to_light), to_eye)
                           : dot(surface->normal, unit(add(to_light, to_eye)));
    return along(scale(matte_albedo(surface), facing), load(material->specular),
                 surface->gloss * pow(fmax(alignment, 0), material->shininess));
}

/* The first three bands of a clamped cosine. */
static double blurred_cosine(double cosine)
{
    return 0.25 + 0.5 * cosine + 5.0 / 32 * (3 * cosine * cosine - 1);
}

static Vec ambient_on(const Scene *world, const Solid *solid, Vec normal)
{
    Vec even = solid->draw->sh ? grey(0) : load(world->frame.ambient);
    return world->ambient ? add(even, world->ambient(solid, normal)) : even;
}

static Vec shade(const Scene *world, const Hit *hit, Vec to_eye)
{
    const Surface *surface = &hit->surface;
    const gobo_frame *frame = &world->frame;
    const gobo_draw *draw = hit->solid->draw;
    if (hit->solid->material.unlit)
        return add(surface->albedo, surface->emissive);
    Vec sum = surface->emissive, matte = grey(0);
    for (size_t i = 0; i < frame->light_count; i++) {
        const Lamp *lamp = &world->lamps[i];
        if (!(lamp->light->layers & draw->layers))
            continue;
        Vec place = lamp->tier == TIER_SH ? load(draw->transform + 12) : surface->position;
        Vec to_light, light = light_arriving(world, lamp, place, &to_light);
        double facing = dot(surface->normal, to_light);
        if (lamp->tier != TIER_PIXEL)
            matte =
                along(matte, light, lamp->tier == TIER_SH ? blurred_cosine(facing) : sat(facing));
        else if (norm(light) > 0)
            sum = add(sum, times(light, reflected(frame, hit, to_light, to_eye)));
    }
    matte = vec(fmax(matte.x, 0), fmax(matte.y, 0), fmax(matte.z, 0));
    double share = frame->shading == GOBO_SHADING_PBR ? hit->solid->material.translucency : 0;
    if (share > 0) {
        Vec behind = ambient_on(world, hit->solid, scale(surface->normal, -1));
        sum = along(sum, times(behind, through_color(hit)), share * surface->occlusion);
    }
    Vec ambient = along(surface->baked, ambient_on(world, hit->solid, surface->normal),
                        surface->occlusion * (1 - share));
    double reflectance = frame->shading == GOBO_SHADING_PBR ? (1 - surface->metallic) / PI : 1;
    return add(sum, times(matte_albedo(surface), along(ambient, matte, reflectance)));
}

static Vec transmitted(gobo_shading shading, const Hit *hit, Vec direction)
{
    const Surface *surface = &hit->surface;
    Vec tint = times(scale(surface->albedo, surface->transmission), unabsorbed(hit->solid));
    double facing = 1 - surface->gloss * (1 - fabs(dot(surface->normal, direction)));
    Vec entering = scale(unmirrored(hit, facing),
                         (1 - surface->metallic) * uncovered(hit, scale(direction, -1)));
    return shading == GOBO_SHADING_PBR ? times(tint, entering) : tint;
}

Vec reference_color(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    Vec sum = grey(0), clear = grey(1);
    for (Hit hit = first_visible(world, ray, 0); hit.solid && norm(clear) > 0;) {
        gobo_alpha_mode mode = hit.solid->material.alpha_mode;
        double alpha = mode >= GOBO_ALPHA_BLEND ? hit.surface.alpha : 1;
        Vec through = mode == GOBO_ALPHA_ADD
                          ? grey(1)
                          : transmitted(world->frame.shading, &hit, ray.direction);
        Vec fog = times(load(world->frame.fog.color), sub(grey(1), through));
        Vec shown = mix(fog, shade(world, &hit, scale(ray.direction, -1)),
                        exp(-world->frame.fog.density * hit.distance));
        sum = along(sum, times(shown, clear), alpha);
        clear = times(clear, mix(grey(1), through, alpha));
        if (norm(clear) > 0)
            hit = first_visible(world, ray, hit.distance);
    }
    return add(
        sum, times(world->sky ? world->sky(ray.direction) : load(world->frame.background), clear));
}
