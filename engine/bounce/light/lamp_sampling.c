/* One lamp on one patch: its light at the surfels, and their shadow rays. */
#include "bounce/light/direct.h"

/* A lamp's irradiance on a surface, E N.L, with no shadow. A lamp that all but touches the surface
 * is lifted off it: a plane takes the same flux at any height, and the samples could not resolve so
 * small a pool. */
static vec3s irradiance_at(const Emitter *emitter, const Prefilter *prefilter, vec3s point,
                           vec3s normal)
{
    const gobo_light *light = &emitter->light;
    vec3s offset = glms_vec3_sub(point, vec3_of(light->position)),
          local = in_light_axes(&emitter->axes, offset);
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return gobo__emitted_share(emitter, prefilter, local, 0,
                                   -glms_vec3_dot(normal, emitter->axes.forward));
    float height = -glms_vec3_dot(normal, offset), squared = glms_vec3_norm2(offset);
    if (!(height > 0 && squared > 1e-20f && squared < light->range * light->range))
        return glms_vec3_zero();
    float lifted = max_of(height, 0.7f * prefilter->step);
    float distance = sqrtf(squared - height * height + lifted * lifted);
    return gobo__emitted_share(emitter, prefilter, glms_vec3_scale(local, 1 / sqrtf(squared)),
                               distance, lifted / distance);
}

/* The surfels of a patch that a lamp would light but for its shadow. */
typedef struct ShadowSurvey {
    const Tracer *tracer;
    const Emitter *emitter;
    ShadowRule *rule;
    float spacing;
    int count, samples_lit;
    const Surfel *surfels[MOST_SURFELS];
    vec3s radiances[MOST_SURFELS];
} ShadowSurvey;

static vec3s light_passed_to(const ShadowSurvey *survey, vec3s point)
{
    const gobo_light *light = &survey->emitter->light;
    Ray ray = {point, glms_vec3_negate(survey->emitter->axes.forward), MAX_LENGTH};
    if (light->type != GOBO_LIGHT_DIRECTIONAL) {
        vec3s toward = glms_vec3_sub(vec3_of(light->position), point);
        float distance = max_of(glms_vec3_norm(toward), 1e-10f);
        ray.way = glms_vec3_divs(toward, distance), ray.reach = distance - LAMP_FITTING;
    }
    return gobo__passed_light(survey->tracer, ray, survey->rule);
}

/* The surfel nearest each corner of the patch. */
static int corner_surfel(const ShadowSurvey *survey, int corner)
{
    int last = survey->count - 1, in_row = survey->count / 5;
    return corner == 0 ? 0 : corner == 1 ? in_row : corner == 2 ? last - in_row : last;
}

/* Most patches are wholly in a shadow or out of it, which four rays from their corners can tell. */
static vec3s sum_in_lamplight(const ShadowSurvey *survey)
{
    vec3s passed[MOST_SURFELS], sum = glms_vec3_zero();
    bool known[MOST_SURFELS] = {0}, alike = true;
    for (int corner = 0; corner < 4; corner++) {
        int i = corner_surfel(survey, corner);
        passed[i] = known[i] ? passed[i] : light_passed_to(survey, survey->surfels[i]->position);
        known[i] = true;
        alike &= glms_vec3_eqv(passed[i], passed[0]);
    }
    for (int i = 0; i < survey->count; i++)
        sum = glms_vec3_muladd(survey->radiances[i],
                               known[i] ? passed[i]
                               : alike  ? passed[0]
                                        : light_passed_to(survey, survey->surfels[i]->position),
                               sum);
    return sum;
}

/* ---- Sunbeams: a whole room may be lit by one that is narrower than a surfel */

/* A point of the square that a surfel stands for, whose edges are along the grid as seen along its
 * main axis. Each coordinate is from -0.5 to 0.5. */
static vec3s place_in_footprint(const Surfel *surfel, float spacing, float first, float second)
{
    vec3s normal = unpack_direction(surfel->normal), place = surfel->position;
    int axis = side_facing(normal) / 2;
    for (int i = 0; i < 2; i++) {
        int along = (axis + 1 + i) % 3;
        float step = (i ? second : first) * spacing / SURFELS_ACROSS;
        place.raw[along] += step, place.raw[axis] -= step * normal.raw[along] / normal.raw[axis];
    }
    return place;
}

static bool is_evenly_sunlit(const ShadowSurvey *survey, vec3s *passed)
{
    *passed = light_passed_to(survey, survey->surfels[survey->count / 2]->position);
    bool even = !glms_vec3_eq(*passed, 0);
    for (int i = 0; i < 4 && even; i++) {
        vec3s corner =
            place_in_footprint(survey->surfels[corner_surfel(survey, i)], survey->spacing,
                               i < 2 ? -0.45f : 0.45f, i % 2 ? 0.45f : -0.45f);
        even = glms_vec3_eqv(light_passed_to(survey, corner), *passed);
    }
    return even;
}

/* The samples of a whole patch make a lattice in which no two are in line along a crack. A
 * footprint may overhang its surface, so a sample that is out of its middle's sight counts as that
 * does. */
static vec3s sunlight_on_surfel(ShadowSurvey *survey, const Surfel *surfel, int across)
{
    vec3s at_middle = light_passed_to(survey, surfel->position), sum = glms_vec3_zero();
    int rows = across * SURFELS_ACROSS, stride = across + 1;
    int rows_before = surfel->square / SURFELS_ACROSS * across;
    int columns_before = surfel->square % SURFELS_ACROSS * across;
    for (int i = 0; i < across * across; i++) {
        int row = i / across, column = i % across;
        float first =
            (float)row + ((float)((columns_before + column) * stride % rows) + 0.5f) / (float)rows;
        float second =
            (float)column + 1 - ((float)((rows_before + row) * stride % rows) + 0.5f) / (float)rows;
        vec3s place = place_in_footprint(surfel, survey->spacing, first / (float)across - 0.5f,
                                         second / (float)across - 0.5f);
        vec3s passed = light_passed_to(survey, place);
        if (!glms_vec3_eqv(passed, at_middle) &&
            !gobo__in_sight(survey->tracer, surfel->position, place))
            passed = at_middle;
        survey->samples_lit += !glms_vec3_eq(passed, 0);
        sum = glms_vec3_add(sum, passed);
    }
    return glms_vec3_divs(sum, (float)(across * across));
}

static vec3s sum_in_sunbeams(ShadowSurvey *survey, int across)
{
    vec3s sum = glms_vec3_zero();
    for (int i = 0; i < survey->count; i++)
        sum = glms_vec3_muladd(survey->radiances[i],
                               sunlight_on_surfel(survey, survey->surfels[i], across), sum);
    return sum;
}

static vec3s sum_in_sunlight(ShadowSurvey *survey, vec3s unshadowed)
{
    enum { COARSE_ACROSS = 2, FINE_ACROSS = 4, MOST_IN_NARROW_BEAM = 12 }; /* samples */
    vec3s passed;
    if (is_evenly_sunlit(survey, &passed))
        return glms_vec3_mul(unshadowed, passed);
    vec3s sum = sum_in_sunbeams(survey, COARSE_ACROSS);
    bool narrow = survey->samples_lit > 0 && survey->samples_lit <= MOST_IN_NARROW_BEAM;
    return narrow ? sum_in_sunbeams(survey, FINE_ACROSS) : sum;
}

/* ---- A whole patch */

static bool may_light_patch(const Lamp *lamp, const Patch *patch, float spacing)
{
    bool is_flat = glms_vec3_norm2(patch->normal) > 0.98f;
    if (lamp->light.type == GOBO_LIGHT_DIRECTIONAL)
        return !is_flat || glms_vec3_dot(patch->normal, lamp->reach.forward) < 0.2f;
    const LightReach *reach = &lamp->reach;
    vec3s offset = glms_vec3_sub(patch->centre, reach->position);
    float distance = glms_vec3_norm(offset), ahead = glms_vec3_dot(offset, reach->forward);
    float aside = sqrtf(max_of(distance * distance - ahead * ahead, 0));
    return distance < reach->range + patch->radius &&
           (!is_flat || glms_vec3_dot(patch->normal, offset) < patch->radius) &&
           (!has_cone(&lamp->light) || aside * reach->cosine - ahead * reach->sine <
                                           patch->radius + spacing * CONE_BLUR / SURFELS_ACROSS);
}

static bool one_sample_will_do(const gobo_light *light, const Patch *patch, float cells)
{
    return light->type != GOBO_LIGHT_DIRECTIONAL && cells > DISTANT_LAMP &&
           light->layers == UINT8_MAX && glms_vec3_norm2(patch->normal) > 0.8f &&
           (light->type != GOBO_LIGHT_SPOT || cells * light->outer_angle > PROJECTOR_BLUR);
}

vec3s gobo__direct_light_on(const Tracer *tracer, const Lamp *lamp, const Emitter *emitter,
                            const Patch *patch, float spacing, ShadowRule *rule)
{
    tracer->budget->work += 15;
    if (!may_light_patch(lamp, patch, spacing))
        return glms_vec3_zero();
    float distance = glms_vec3_distance(patch->centre, vec3_of(emitter->light.position));
    bool coarse = one_sample_will_do(&emitter->light, patch, distance / spacing);
    Prefilter prefilter =
        gobo__prefilter_for(emitter, coarse ? 0.5f * spacing : spacing / SURFELS_ACROSS, distance);
    ShadowSurvey survey;
    survey.tracer = tracer, survey.emitter = emitter, survey.rule = rule, survey.spacing = spacing;
    survey.count = survey.samples_lit = 0;
    vec3s sum = glms_vec3_zero();
    int samples = coarse ? 1 : patch->surfel_count;
    for (int i = 0; i < samples; i++) {
        const Surfel *surfel =
            &surfels_of(patch)[coarse ? patch->seed % patch->surfel_count : (uint32_t)i];
        vec3s light = coarse ? irradiance_at(emitter, &prefilter, patch->centre, patch->normal)
                             : irradiance_at(emitter, &prefilter, surfel->position,
                                             unpack_direction(surfel->normal));
        if (glms_vec3_eq(light, 0) || !(surfel->layers & emitter->light.layers))
            continue;
        vec3s root = {{surfel->albedo[0], surfel->albedo[1], surfel->albedo[2]}};
        vec3s albedo = coarse ? patch->albedo
                              : glms_vec3_scale(glms_vec3_mul(root, root),
                                                surfel->share / (UINT8_MAX * UINT8_MAX));
        survey.surfels[survey.count] = surfel;
        sum = glms_vec3_add(sum, survey.radiances[survey.count++] = glms_vec3_mul(light, albedo));
    }
    tracer->budget->work +=
        80 + 25 * (uint64_t)samples + (emitter->cookie ? 40 : 10) * (uint64_t)survey.count;
    if (!emitter->light.shadow || survey.count == 0)
        return sum;
    return emitter->light.type == GOBO_LIGHT_DIRECTIONAL ? sum_in_sunlight(&survey, sum)
                                                         : sum_in_lamplight(&survey);
}
