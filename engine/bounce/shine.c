#include "bounce/shine.h"

#include "bounce/sunbeams.h"

Shine gobo__shine_of(const gobo_light *light, vec3s anchor)
{
    gobo_light moved = *light;
    glm_vec3_sub(moved.position, anchor.raw, moved.position);
    return (Shine){gobo__emitter_of(&moved), gobo__light_reach(&moved)};
}

bool gobo__shine_touches(const Shine *shine, Box box, float spacing)
{
    float margin = spacing * (CONE_BLUR / SURFELS_ACROSS + 1.0f / CELL_VOXELS);
    return shine->emitter.light.type == GOBO_LIGHT_DIRECTIONAL ||
           gobo__reach_touches(&shine->reach, box_widened(box, margin));
}

/* E N.L with no shadow. A lamp that all but touches the surface is lifted off it: a plane takes the
 * same flux at any height, and the samples could not resolve so small a pool. */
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

static Ray shadow_ray(const Shine *shine, vec3s point)
{
    const float fitting = 0.02f; /* metres around a lamp that cast nothing */
    const gobo_light *light = &shine->emitter.light;
    Ray ray = {point, glms_vec3_negate(shine->emitter.axes.forward), MAX_LENGTH,
               SHADOWS | (light->tinted_shadow ? TINTS : 0), light->shadow_layers};
    if (light->type != GOBO_LIGHT_DIRECTIONAL) {
        vec3s toward = glms_vec3_sub(vec3_of(light->position), point);
        float distance = max_of(glms_vec3_norm(toward), 1e-10f);
        ray.way = glms_vec3_divs(toward, distance), ray.reach = distance - fitting;
    }
    return ray;
}

static vec3s unshadowed_at(const Shine *shine, const Tracer *tracer, vec3s point)
{
    return gobo__passed_light(tracer, shadow_ray(shine, point));
}

/* `lit` has the light of those surfels alone that have a bit in `which`. */
static vec3s sum_in_sunlight(const Shine *shine, const Tracer *tracer, const Patch *patch,
                             float spacing, const vec3s *lit, unsigned which)
{
    vec3s passed[MOST_SURFELS], sum = glms_vec3_zero();
    gobo__pass_sunlight(tracer, patch, spacing, shadow_ray(shine, patch->centre), which, passed);
    for (int i = 0; i < patch->surfel_count; i++)
        if (which >> i & 1)
            sum = glms_vec3_muladd(*lit++, passed[i], sum);
    return sum;
}

/* Most patches are wholly in a shadow or out of it, which four rays from their corners can tell. */
static vec3s sum_in_shadow(const Shine *shine, const Tracer *tracer, const vec3s *points,
                           const vec3s *lit, int count)
{
    vec3s passed[MOST_SURFELS], sum = glms_vec3_zero();
    bool known[MOST_SURFELS] = {0}, alike = true;
    const int corners[] = {0, count / 5, count - 1 - count / 5, count - 1};
    for (size_t k = 0; k < COUNT_OF(corners); k++) {
        int i = corners[k];
        passed[i] = known[i] ? passed[i] : unshadowed_at(shine, tracer, points[i]);
        known[i] = true;
        alike &= glms_vec3_eqv(passed[i], passed[0]);
    }
    for (int i = 0; i < count; i++)
        sum = glms_vec3_muladd(lit[i],
                               known[i] ? passed[i]
                               : alike  ? passed[0]
                                        : unshadowed_at(shine, tracer, points[i]),
                               sum);
    return sum;
}

static bool one_sample_will_do(const Shine *shine, const Patch *patch, float cells,
                               float coarse_from)
{
    const gobo_light *light = &shine->emitter.light;
    return light->type != GOBO_LIGHT_DIRECTIONAL && cells > coarse_from &&
           glms_vec3_norm2(patch->normal) > 0.8f &&
           (light->type != GOBO_LIGHT_SPOT || cells * light->outer_angle > PROJECTOR_BLUR);
}

vec3s gobo__shine_on(const Shine *shine, const Tracer *tracer, const Patch *patch, float spacing,
                     float coarse_from)
{
    float distance = glms_vec3_distance(patch->centre, vec3_of(shine->emitter.light.position));
    bool coarse = one_sample_will_do(shine, patch, distance / spacing, coarse_from);
    Prefilter prefilter = gobo__prefilter_for(
        &shine->emitter, coarse ? 0.5f * spacing : spacing / SURFELS_ACROSS, distance);
    vec3s points[MOST_SURFELS], lit[MOST_SURFELS], sum = glms_vec3_zero();
    int count = 0, samples = coarse ? 1 : patch->surfel_count;
    unsigned which = 0;
    for (int i = 0; i < samples; i++) {
        const Surfel *surfel =
            &patch->surfels[coarse ? patch->seed % patch->surfel_count : (uint32_t)i];
        vec3s light = coarse
                          ? irradiance_at(&shine->emitter, &prefilter, patch->centre, patch->normal)
                          : irradiance_at(&shine->emitter, &prefilter, surfel->position,
                                          unpack_direction(surfel->normal));
        if (glms_vec3_eq(light, 0))
            continue;
        vec3s root = {{surfel->albedo[0], surfel->albedo[1], surfel->albedo[2]}};
        float scale = (float)surfel->share / ((float)UINT16_MAX * UINT8_MAX * UINT8_MAX);
        lit[count] = glms_vec3_mul(
            light, coarse ? patch->albedo : glms_vec3_scale(glms_vec3_mul(root, root), scale));
        sum = glms_vec3_add(sum, lit[count]);
        points[count++] = surfel->position;
        which |= 1u << i;
    }
    tracer->ledger->steps +=
        6 + 2 * (uint64_t)samples + (shine->emitter.cookie ? 3 : 1) * (uint64_t)count;
    if (!shine->emitter.light.shadow || count == 0)
        return sum;
    return shine->emitter.light.type == GOBO_LIGHT_DIRECTIONAL
               ? sum_in_sunlight(shine, tracer, patch, spacing, lit, which)
               : sum_in_shadow(shine, tracer, points, lit, count);
}
