#include "bounce/shine.h"

#include "bounce/sunbeams.h"

/* Sample spacings: the least that a projector's edge may be wide, and a cone's. */
static const float BLUR = 1.5f, CONE_BLUR = 2.2f;

Shine gobo__shine_of(const gobo_light *light, vec3s anchor)
{
    Shine shine = {.light = *light, .axes = gobo__light_axes(light)};
    glm_vec3_sub(shine.light.position, anchor.raw, shine.light.position);
    shine.reach = gobo__light_reach(&shine.light);
    shine.tangent = tanf(min_of(light->outer_angle, 1.57f));
    return shine;
}

bool gobo__shine_touches(const Shine *shine, Box box, float spacing)
{
    float margin = spacing * (CONE_BLUR / SURFELS_ACROSS + 1.0f / CELL_VOXELS);
    return shine->light.type == GOBO_LIGHT_DIRECTIONAL ||
           gobo__reach_touches(&shine->reach, box_widened(box, margin));
}

/* What is the same for all of a patch's samples. */
typedef struct Sampling {
    float step;               /* metres between them */
    float angle;              /* the same, as the light sees it */
    float inner, outer, gain; /* a round cone's versines, once it is blurred */
} Sampling;

static float cone_flux(float inner, float outer)
{
    return max_of(outer - 2 / (3 * cone_scale(inner, outer)), 1e-20f);
}

static Sampling sampling_for(const Shine *shine, float step, float distance)
{
    const gobo_light *light = &shine->light;
    Sampling sampling = {step, step / max_of(distance, 2 * step), .gain = 1};
    if (light->type != GOBO_LIGHT_SPOT || light->aspect > 0)
        return sampling;
    float inner = min_of(light->inner_angle, light->outer_angle), edge = light->outer_angle - inner;
    float wider = max_of(CONE_BLUR * sampling.angle - edge, 0),
          from = max_of(inner - 0.5f * wider, 0);
    sampling.inner = versine_of(from);
    sampling.outer = versine_of(min_of(from + edge + wider, GLM_PIf));
    if (wider > 0)
        sampling.gain = cone_flux(versine_of(inner), versine_of(light->outer_angle)) /
                        cone_flux(sampling.inner, sampling.outer);
    return sampling;
}

/* A slit of half-width `half`, through a box filter. */
static float through_slit(float place, float half, float blur)
{
    return clamp_to((half - fabsf(place)) / (2 * blur) + 0.5f, 0, min_of(half / blur, 1));
}

static float cone_factor(const Shine *shine, const Sampling *sampling, vec3s way)
{
    const gobo_light *light = &shine->light;
    if (light->type == GOBO_LIGHT_POINT)
        return 1;
    if (light->type == GOBO_LIGHT_SPOT && light->aspect == 0) {
        float versine = 0.5f * glms_vec3_distance2(way, GLMS_ZUP);
        return sampling->gain * cone_at(versine, sampling->inner, sampling->outer);
    }
    if (light->type == GOBO_LIGHT_AREA || way.z <= 0)
        return max_of(way.z, 0);
    float blur = 0.5f * BLUR * sampling->angle / max_of(way.z, 0.2f);
    return through_slit(way.x / way.z, shine->tangent * light->aspect, blur) *
           through_slit(way.y / way.z, shine->tangent, blur);
}

/* As cube_point() in cube.glsl. */
static void place_on_face(vec3s way, float place[2])
{
    int axis = main_axis(way);
    float ahead = way.raw[axis], scale = 0.5f / fabsf(ahead), sign = copysignf(1, ahead);
    place[0] = scale * (axis == 0 ? -sign * way.z : axis == 1 ? way.x : sign * way.x);
    place[1] = scale * (axis == 1 ? sign * way.z : -way.y);
}

/* As thumbnail.frag folds it up again. */
static void place_on_octahedron(vec3s way, float place[2])
{
    way = glms_vec3_divs(way, fabsf(way.x) + fabsf(way.y) + fabsf(way.z));
    place[0] = 0.5f * (way.z < 0 ? copysignf(1 - fabsf(way.y), way.x) : way.x);
    place[1] = 0.5f * (way.z < 0 ? copysignf(1 - fabsf(way.x), way.y) : way.y);
}

/* `local` is a unit vector, but for a directional light. */
static vec3s cookie_color(const Shine *shine, const Sampling *sampling, vec3s local)
{
    const gobo_light *light = &shine->light;
    float place[2] = {0}, footprint = 1; /* from its middle */
    if (light->type == GOBO_LIGHT_DIRECTIONAL) {
        place[0] = local.x / light->cookie_size, place[1] = -local.y / light->cookie_size;
        footprint = sampling->step / light->cookie_size;
    } else if (light->type == GOBO_LIGHT_SPOT) {
        float scale = 0.5f / (shine->tangent * max_of(local.z, 1e-6f));
        place[0] = clamp_to(local.x * scale / (light->aspect > 0 ? light->aspect : 1), -0.5f, 0.5f);
        place[1] = clamp_to(-local.y * scale, -0.5f, 0.5f);
        footprint = sampling->angle * scale;
    } else if (light->type == GOBO_LIGHT_POINT) {
        (shine->cube ? place_on_octahedron : place_on_face)(local, place);
        footprint = sampling->angle * (shine->cube ? 0.28f : 0.7f);
    }
    const float none[2] = {0}, *offset = shine->cube ? none : light->cookie_offset;
    bool repeats = light->type == GOBO_LIGHT_DIRECTIONAL || offset[0] != 0 || offset[1] != 0;
    return vec3_of(gobo__sample_thumbnail(shine->cookie, place[0] + 0.5f + offset[0],
                                          place[1] + 0.5f + offset[1], footprint, repeats)
                       .values);
}

/* As profile_place() in cookie_place.glsl. */
static float profile_factor(const Shine *shine, vec3s way)
{
    const float edge = 0.5f / THUMBNAIL_SIDE;
    float from_axis = sqrtf(acosf(clamp_to(way.z, -1, 1)) / GLM_PIf);
    return gobo__sample_thumbnail(shine->profile, clamp_to(from_axis, edge, 1 - edge),
                                  atan2f(way.y, way.x) / (2 * GLM_PIf), 0, true)
        .values[0];
}

static vec3s in_shine_axes(const Shine *shine, vec3s vector)
{
    return (vec3s){{glms_vec3_dot(vector, shine->axes.right), glms_vec3_dot(vector, shine->axes.up),
                    glms_vec3_dot(vector, shine->axes.forward)}};
}

/* E N.L with no shadow. A lamp that all but touches the surface is lifted off it: a plane takes the
 * same flux at any height, and the samples could not resolve so small a pool. */
static vec3s irradiance_at(const Shine *shine, const Sampling *sampling, vec3s point, vec3s normal)
{
    const gobo_light *light = &shine->light;
    vec3s offset = glms_vec3_sub(point, vec3_of(light->position)),
          local = in_shine_axes(shine, offset);
    float factor = -glms_vec3_dot(normal, shine->axes.forward);
    if (light->type != GOBO_LIGHT_DIRECTIONAL) {
        float height = -glms_vec3_dot(normal, offset), squared = glms_vec3_norm2(offset);
        if (!(height > 0 && squared > 1e-20f && squared < light->range * light->range))
            return glms_vec3_zero();
        float lifted = max_of(height, 0.7f * sampling->step);
        float distance = sqrtf(squared - height * height + lifted * lifted);
        local = glms_vec3_scale(local, 1 / sqrtf(squared));
        factor = lifted / distance * gobo__falloff(falloff_of(light), distance, light->range) *
                 cone_factor(shine, sampling, local);
        if (light->type == GOBO_LIGHT_AREA)
            factor /= 1 + light->size[0] * light->size[1] / (GLM_PIf * distance * distance);
    }
    if (!(factor > 0))
        return glms_vec3_zero();
    factor *= shine->profile ? profile_factor(shine, local) : 1;
    return glms_vec3_scale(shine->cookie ? cookie_color(shine, sampling, local) : GLMS_VEC3_ONE,
                           factor);
}

static Ray shadow_ray(const Shine *shine, vec3s point)
{
    const float fitting = 0.02f; /* metres around a lamp that cast nothing */
    const gobo_light *light = &shine->light;
    Ray ray = {point, glms_vec3_negate(shine->axes.forward), MAX_LENGTH,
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
    const gobo_light *light = &shine->light;
    return light->type != GOBO_LIGHT_DIRECTIONAL && cells > coarse_from &&
           glms_vec3_norm2(patch->normal) > 0.8f &&
           (light->type != GOBO_LIGHT_SPOT || cells * light->outer_angle > BLUR);
}

vec3s gobo__shine_on(const Shine *shine, const Tracer *tracer, const Patch *patch, float spacing,
                     float coarse_from)
{
    float distance = glms_vec3_distance(patch->centre, vec3_of(shine->light.position));
    bool coarse = one_sample_will_do(shine, patch, distance / spacing, coarse_from);
    Sampling sampling =
        sampling_for(shine, coarse ? 0.5f * spacing : spacing / SURFELS_ACROSS, distance);
    vec3s points[MOST_SURFELS], lit[MOST_SURFELS], sum = glms_vec3_zero();
    int count = 0, samples = coarse ? 1 : patch->surfel_count;
    unsigned which = 0;
    for (int i = 0; i < samples; i++) {
        const Surfel *surfel =
            &patch->surfels[coarse ? patch->seed % patch->surfel_count : (uint32_t)i];
        vec3s light = coarse ? irradiance_at(shine, &sampling, patch->centre, patch->normal)
                             : irradiance_at(shine, &sampling, surfel->position,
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
    tracer->ledger->steps += 6 + 2 * (uint64_t)samples + (shine->cookie ? 3 : 1) * (uint64_t)count;
    if (!shine->light.shadow || count == 0)
        return sum;
    return shine->light.type == GOBO_LIGHT_DIRECTIONAL
               ? sum_in_sunlight(shine, tracer, patch, spacing, lit, which)
               : sum_in_shadow(shine, tracer, points, lit, count);
}
