#include "show_resources.h"

/* ---- The table ---- */

static const gobo_sh PROBE = {{{0.5f, 0.4f, 0.3f}, {0.1f, 0.2f, 0.1f}, {0}, {0.1f, 0, 0}}};
static const float JOINT_MATRICES[3][16] = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
                                            {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0.1f, 0.3f, 0, 1},
                                            {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};
static const gobo_prism PRISMS[] = {{3, 0.2f, 1}, {2, 0.5f, 0}};
static const float MORPH_WEIGHTS[2] = {0.7f, 1};

static void place(gobo_draw *draw, Vec position, Vec size)
{
    for (size_t k = 0; k < 3; k++)
        draw->transform[5 * k] = (float)part(size, (int)k);
    store(draw->transform + 12, position);
}

static void set_cookie(Show *show, int kind)
{
    bool fits = kind != CUBE_COOKIE || show->light.type == GOBO_LIGHT_POINT;
    show->light.cookie = new_cookie(show, fits ? kind : FLAT_COOKIE);
}

static void set_profile(Show *show, int value)
{
    gobo_light_type type = show->light.type;
    if (value && (type == GOBO_LIGHT_POINT || type == GOBO_LIGHT_SPOT))
        show->light.ies = new_profile(show);
}

static bool is_spot(const Show *show)
{
    return show->light.type == GOBO_LIGHT_SPOT;
}

static bool turns_cookie(const Show *show)
{
    return is_spot(show) || show->light.type == GOBO_LIGHT_DIRECTIONAL;
}

static void set_second_cookie(Show *show, int value)
{
    if (value && is_spot(show))
        show->light.second_cookie = new_cookie(show, value == 1 ? FLAT_COOKIE : WRAPPED_COOKIE);
}

static void set_shutters(gobo_light *light, int value)
{
    for (int i = 0; i < GOBO_MAX_SHUTTERS; i++)
        light->shutters[i] =
            (gobo_shutter){1.5f * (float)i + 0.4f * (float)value, 0.05f * (float)(i + 1)};
}

/* With each layer on in half of all choices, none would be plain, or fit the G-buffer. So the ior
 * also says whether the material takes the other layers, and whether it takes their maps. */
#define PLAIN_IOR 1.5
#define LAYERED_IOR 1.25
#define MAPPED_IOR 2

static float if_layered(const Show *show, int value, float amount)
{
    return value && show->material.ior != PLAIN_IOR ? amount : 0;
}

static gobo_map layer_map(Show *show, int value, Texel (*formula)(double u, double v))
{
    return new_map(show, show->material.ior == MAPPED_IOR ? value : 0, formula, false);
}

static void set_pair(float pair[2], float first, float second)
{
    pair[0] = first, pair[1] = second;
}

static const gobo_height_falloff HEIGHTS[] = {{0, 0}, {0.5f, 2}};
static const gobo_haze_noise CLOUDS[] = {{0, 1, {0}}, {0.7f, 1.5f, {3, 1, -2}}};
static const gobo_haze_volume SMOKE[] = {
    {GOBO_SHAPE_SPHERE, {3, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3, 0, 0.5f, 2, 0, 1}, 0.2f},
    {GOBO_SHAPE_BOX, {4, 1, 0, 0, 0, 1, 0, 0, 0, 0, 2, 0, -1, 1, 1, 1}, 0.1f},
    {GOBO_SHAPE_SPHERE, {4, 0, 0, 0, 0, 4, 0, 0, 0, 0, 4, 0, 0, 4, 4, 1}, 0.05f},
};

static const gobo_reflection_probe REFLECTION_PROBES[] = {{{0, 2, 2}}, {{1, 3, 0}}, {{-2, 1, 1}}};

#define VALUE_COUNT(...) (sizeof(double[]){__VA_ARGS__} / sizeof(double))
#define PICK(...) pick((const double[]){__VA_ARGS__}, VALUE_COUNT(__VA_ARGS__), v)
#define SEEN false
#define UNSEEN true

/* An option is set after those above it. IS gives a field's values. DO gives how many there are,
 * and a statement that sets value `v` in the show `s`. */
/* clang-format off */
#define TABLE(IS, DO)                                                                              \
    DO(frame.target.framebuffer, 1, UNSEEN, (void)s) /* as `linear` needs it */                    \
    IS(frame.target.x, UNSEEN, 0, 5)                                                               \
    IS(frame.target.y, UNSEEN, 0, 3)                                                               \
    IS(frame.target.width, SEEN, 64, 53)                                                           \
    IS(frame.target.height, SEEN, 48, 41)                                                          \
    IS(frame.target.linear, SEEN, 1, 0)                                                            \
    IS(frame.target.write_depth, UNSEEN, 0, 1)                                                     \
    IS(frame.target.overlay, SEEN, 0, 1)                                                           \
    DO(frame.view, 2, SEEN, s->mirrored = v)                                                       \
    DO(frame.projection, 3, SEEN, s->camera.ortho_height = v == 1 ? 7 : 0; s->reversed = v == 2)   \
    DO(frame.view_origin, 2, UNSEEN, s->about_origin = v)                                          \
    IS(frame.depth_zero_to_one, UNSEEN, 0, 1)                                                      \
    DO(frame.lights, 2, UNSEEN, s->lights_backward = v)                                            \
    IS(frame.light_count, SEEN, FAR_LAMP + 1, FAR_LAMP + 1 + CROWD)                                \
    DO(frame.draws, 2, UNSEEN, s->draws_backward = v)                                              \
    IS(frame.draw_count, SEEN, TWIN, TWIN + 1)                                                     \
    DO(frame.custom_draws, 2, SEEN, s->frame.custom_draws = scene.custom_draws + v)                \
    DO(frame.custom_draw_count, 2, SEEN,                                                           \
       s->frame.custom_draw_count = v && scene.frame.custom_draw_count ? HOST_STAGES - 1 : 0)      \
    DO(frame.ambient, 2, SEEN, store(s->frame.ambient, scale(vec(0.1, 0.12, 0.15), v)))            \
    DO(frame.sky, 3, SEEN, if (v) s->frame.sky = new_sky(s, v == 2))                               \
    DO(frame.sh, 2, SEEN, s->frame.sh = v ? &PROBE : NULL)                                         \
    DO(frame.background, 2, SEEN, store(s->frame.background, scale(vec(0.2, 0.1, 0.3), v)))        \
    IS(frame.haze, SEEN, 0, 0.08)                                                                  \
    IS(frame.haze_anisotropy, SEEN, 0, 0.6)                                                        \
    DO(frame.haze_height, 2, SEEN, s->frame.haze_height = HEIGHTS[v])                              \
    DO(frame.fog_height, 2, SEEN, s->frame.fog_height = HEIGHTS[v])                                \
    DO(frame.haze_volumes, 2, SEEN, s->frame.haze_volumes = SMOKE + v)                             \
    IS(frame.haze_volume_count, SEEN, 0, 2)                                                        \
    DO(frame.haze_noise, 2, SEEN, s->frame.haze_noise = CLOUDS[v])                                 \
    IS(frame.haze_absorbs, SEEN, 0, 1)                                                             \
    IS(frame.shading, SEEN, 0, 1, 2)                                                               \
    IS(frame.path, SEEN, 0, 1)                                                                     \
    IS(frame.pixel_lights, SEEN, GOBO_ALL_LIGHTS, 2, 0)                                            \
    IS(frame.cookie_filter, SEEN, 0, 1)                                                            \
    IS(frame.light_geometry, UNSEEN, 0, 1, 2)                                                      \
    IS(frame.beam_quality, SEEN, 0, 1, 2)                                                          \
    IS(frame.shadow_distance, SEEN, 200, 30)                                                       \
    IS(frame.cache_shadows, UNSEEN, 1, 0)                                                          \
    IS(frame.exposure, SEEN, 1, 0.5)                                                               \
    IS(frame.tone_map, SEEN, 0, 1, 2, 3)                                                           \
    IS(frame.render_scale, SEEN, 1, 0.7)                                                           \
    IS(frame.bloom, SEEN, 0, 0.1)                                                                  \
    DO(frame.debug_view, GOBO_VIEW_COUNT, SEEN, s->frame.debug_view = v)                           \
    IS(frame.fog.density, SEEN, 0, 0.05)                                                           \
    DO(frame.fog.color, 2, SEEN, store(s->frame.fog.color, grey(0.2 * v)))                         \
    IS(frame.layers, SEEN, 255, 1)                                                                 \
    IS(frame.anti_aliasing, SEEN, 0, 1, 2, 3)                                                      \
    IS(frame.jitter, SEEN, 0, 1)                                                                   \
    IS(frame.motion_vectors, UNSEEN, 0, 1)                                                         \
    IS(frame.cut, UNSEEN, 0, 1)                                                                    \
    IS(frame.reflections, SEEN, 0, 1)                                                              \
    IS(frame.multiscatter, SEEN, 0, 1)                                                             \
    IS(frame.refraction, SEEN, 0, 1)                                                               \
    IS(frame.hide_sky, SEEN, 0, 1)                                                                 \
    IS(frame.sky_rotation, SEEN, 0, 2)                                                             \
    IS(frame.sky_intensity, SEEN, 0.5, 0.1)                                                        \
    IS(frame.shadow_work_budget, UNSEEN, 150000, 1e9)                                              \
    IS(frame.penumbra_taps, SEEN, 24, 6)                                                           \
    IS(frame.bounce_light, SEEN, 0, 1)                                                             \
    IS(frame.bounce_spacing, SEEN, 2, 1.5)                                                         \
    IS(frame.bounce_work_budget, UNSEEN, 0, 30000)                                                 \
    IS(frame.ambient_occlusion, SEEN, 0, 1)                                                        \
    IS(frame.scene_reflections, SEEN, 0, 1)                                                        \
    IS(frame.reflected_layers, SEEN, 255, 1)                                                       \
    IS(frame.mirror_depth, SEEN, 2, 0)                                                             \
    /* Where gobo would place probes, and when it would draw them, depends on earlier frames. */   \
    DO(frame.probe_face_budget, 1, UNSEEN, s->frame.probe_face_budget = SIZE_MAX)                  \
    DO(frame.reflection_probes, 2, SEEN, s->frame.reflection_probes = REFLECTION_PROBES + v)       \
    IS(frame.reflection_probe_count, SEEN, 1, 2)                                                   \
    IS(frame.view_id, UNSEEN, 0, 77)                                                               \
    IS(frame.level_role, UNSEEN, GOBO_LEVEL_AUTO, GOBO_LEVEL_HOLDS)                                \
                                                                                                   \
    IS(light.type, SEEN, GOBO_LIGHT_SPOT, GOBO_LIGHT_POINT, GOBO_LIGHT_DIRECTIONAL,                \
       GOBO_LIGHT_AREA)                                                                            \
    DO(light.position, 2, SEEN, store(s->light.position, v ? vec(-1, 3.6, 1) : vec(0.8, 4, 1.2)))  \
    DO(light.direction, 2, SEEN,                                                                   \
       store(s->light.direction, v ? vec(0, -2, 0) : vec(-0.1, -1, -0.3)))                         \
    DO(light.up, 2, SEEN, store(s->light.up, v ? vec(1, 0, 0.4) : vec(0, 1, 0)))                   \
    DO(light.color, 2, SEEN, store(s->light.color, v ? vec(1, 0.7, 0.4) : grey(1)))                \
    IS(light.range, SEEN, 12, 7)                                                                   \
    IS(light.falloff, SEEN, 0, 1, 2, 3, 4)                                                         \
    DO(light.intensity, 2, SEEN, s->light.intensity = PICK(1, 1.5) * fitting_intensity(&s->light)) \
    IS(light.inner_angle, SEEN, 0.3, 0.6)                                                          \
    IS(light.outer_angle, SEEN, 0.7, 1.2)                                                          \
    IS(light.aspect, SEEN, 0, 1.4)                                                                 \
    IS(light.cookie_size, SEEN, 10, 6)                                                             \
    DO(light.cookie_offset, 2, SEEN, set_pair(s->light.cookie_offset, 0.3f * v, -0.2f * v))        \
    DO(light.cookie, COOKIE_KINDS, SEEN, set_cookie(s, v))                                         \
    DO(light.ies, 2, SEEN, set_profile(s, v))                                                      \
    IS(light.importance, SEEN, 0, 1, 2)                                                            \
    IS(light.shadow_bias, SEEN, 1, 2)                                                              \
    IS(light.layers, SEEN, 255, 1)                                                                 \
    IS(light.shadow, SEEN, 0, 1)                                                                   \
    IS(light.beam, SEEN, 0, 1)                                                                     \
    IS(light.beam_intensity, SEEN, 1, 2, 0)                                                        \
    IS(light.shadow_layers, SEEN, 255, 2)                                                          \
    IS(light.radius, SEEN, 0, 0.15)                                                                \
    IS(light.angular_radius, SEEN, 0, 0.03)                                                        \
    DO(light.size, 2, SEEN, set_pair(s->light.size, PICK(0.5, 1), PICK(0.5, 0.3)))                 \
    IS(light.tinted_shadow, SEEN, 0, 1)                                                            \
    IS(light.bounce, SEEN, 1, 0, 2)                                                                \
    DO(light.cookie_mirrored, 2, SEEN,                                                             \
       s->light.cookie_mirrored = v && s->light.type != GOBO_LIGHT_POINT)                          \
    DO(light.cookie_rotation, 2, SEEN, if (turns_cookie(s)) s->light.cookie_rotation = 0.6f * v)   \
    DO(light.second_cookie, 3, SEEN, set_second_cookie(s, v))                                      \
    IS(light.second_cookie_rotation, SEEN, 0, -1.1)                                                \
    DO(light.second_cookie_offset, 2, SEEN,                                                        \
       set_pair(s->light.second_cookie_offset, 1.3f * v, -0.4f * v))                               \
    DO(light.iris, 2, SEEN, if (v && is_spot(s)) s->light.iris = 0.2f)                             \
    DO(light.shutters, 2, SEEN, set_shutters(&s->light, v))                                        \
    DO(light.shutter_count, 2, SEEN, if (v && is_spot(s)) s->light.shutter_count = 4)              \
    DO(light.blur, 2, SEEN, if (v && is_spot(s)) s->light.blur = 0.15f)                            \
    DO(light.lens_radius, 2, SEEN, if (v && is_spot(s)) s->light.lens_radius = 0.25f)              \
    IS(light.focus, SEEN, 0, 1.5)                                                                  \
    DO(light.prism, 3, SEEN, if (v && is_spot(s)) s->light.prism = PRISMS[v - 1])                  \
                                                                                                   \
    DO(draw.mesh, 3, SEEN, s->draw.mesh = v ? new_shape(s, v) : card_of(s))                        \
    DO(draw.material, 1, SEEN, s->draw.material.id = s->resources[SUBJECT_MATERIAL].id)            \
    DO(draw.transform, 3, SEEN,                                                                    \
       place(&s->draw, vec(0, 1.2, 0), vec(PICK(2, -2, 2), PICK(1.2, 1.2, 0), 1.8)))               \
    DO(draw.sh, 2, SEEN, s->draw.sh = v ? &PROBE : NULL)                                           \
    IS(draw.layers, SEEN, 1, 3, 2)                                                                 \
    IS(draw.cast_shadow, SEEN, 1, 0)                                                               \
    DO(draw.tint, 2, SEEN, if (v) store(s->draw.tint, vec(0.7, 1.3, 0.9)), s->draw.tint[3] = 0.9f) \
    DO(draw.sky, 2, SEEN, if (v) s->draw.sky = new_sky(s, false))                                  \
    DO(draw.joints, 2, SEEN, s->draw.joints = v ? JOINT_MATRICES[0] : NULL)                        \
    DO(draw.joint_count, 2, UNSEEN, s->draw.joint_count = s->draw.joints ? 2 + v : 0)              \
    DO(draw.morph_weights, 2, SEEN, s->draw.morph_weights = v ? MORPH_WEIGHTS : NULL)              \
    DO(draw.morph_weight_count, 2, UNSEEN,                                                         \
       s->draw.morph_weight_count = s->draw.morph_weights ? 1 + v : 0)                             \
    DO(draw.uv_rect, 2, SEEN, if (v) memcpy(s->draw.uv_rect, (float[4]){0.7f, 0.2f, -0.5f, 0.6f}, 16)) \
    IS(draw.cast_bounce, SEEN, 1, 0)                                                               \
    IS(draw.hidden, SEEN, 0, 0, 0, 1)                                                              \
    IS(draw.id, UNSEEN, 0, 9)                                                                      \
                                                                                                   \
    DO(map.texture, 1, SEEN, (void)s) /* each of the material's maps has its own */                \
    IS(map.uv_set, SEEN, 0, 1)                                                                     \
    IS(map.wrap_u, SEEN, 0, 1, 2)                                                                  \
    IS(map.wrap_v, SEEN, 0, 1, 2)                                                                  \
    IS(map.filter, SEEN, 0, 1, 2, 3)                                                               \
    DO(map.transform, 2, SEEN,                                                                     \
       if (v) memcpy(s->map.transform, (float[6]){1.2f, 0.3f, -0.2f, 1.1f, 0.3f, -0.4f}, 24))      \
    DO(material.color, 2, SEEN, store(s->material.color, v ? vec(0.5, 0.8, 0.9) : grey(1)))        \
    DO(material.texture, 3, SEEN, s->material.texture = new_map(s, v, gradient, true))             \
    IS(material.gloss, SEEN, 0.4, 0.8)                                                             \
    IS(material.gloss_source, SEEN, 0, 1, 2)                                                       \
    DO(material.specular, 2, SEEN, store(s->material.specular, v ? vec(1, 0.5, 0.2) : grey(1)))    \
    IS(material.shininess, SEEN, 32, 8)                                                            \
    IS(material.metallic, SEEN, 0, 0.7)                                                            \
    DO(material.metallic_roughness_map, 2, SEEN,                                                   \
       s->material.metallic_roughness_map = new_map(s, v, opaque_gradient, false))                 \
    DO(material.emissive, 2, SEEN, store(s->material.emissive, scale(vec(0.5, 0.2, 0.1), v)))      \
    DO(material.emissive_map, 3, SEEN,                                                             \
       s->material.emissive_map = new_map(s, v, opaque_gradient, true))                            \
    DO(material.normal_map, 2, SEEN, s->material.normal_map = new_map(s, v, bumps, false))         \
    IS(material.normal_scale, SEEN, 1, 0.4)                                                        \
    IS(material.double_sided, SEEN, 0, 1)                                                          \
    IS(material.alpha_mode, SEEN, 0, 1, 2, 3)                                                      \
    IS(material.opacity, SEEN, 1, 0.8)                                                             \
    IS(material.alpha_cutoff, SEEN, 0.5, 0.3)                                                      \
    IS(material.lighting, SEEN, 0, 1, 2)                                                           \
    DO(material.label, 2, UNSEEN, s->material.label = v ? "subject" : NULL)                        \
    IS(material.mirror, SEEN, 0, 1)                                                                \
    IS(material.unlit, SEEN, 0, 0, 1)                                                              \
    DO(material.occlusion_map, 2, SEEN,                                                            \
       s->material.occlusion_map = new_map(s, v, opaque_gradient, false))                          \
    DO(material.light_map, 2, SEEN, s->material.light_map = new_map(s, v, opaque_gradient, true))  \
    IS(material.light_map_scale, SEEN, 1, 0.3)                                                     \
    IS(material.depth_offset, SEEN, 0, 1)                                                          \
    IS(material.occlusion_strength, SEEN, 1, 0.5)                                                  \
    IS(material.transmission, SEEN, 0, 0.7)                                                        \
    DO(material.transmission_map, 2, SEEN,                                                         \
       s->material.transmission_map = new_map(s, v, opaque_gradient, false))                       \
    IS(material.ior, SEEN, PLAIN_IOR, LAYERED_IOR, MAPPED_IOR)                                     \
    DO(material.reflectance, 2, SEEN, s->material.reflectance = 1 - if_layered(s, v, 0.4f))        \
    DO(material.reflectance_map, 2, SEEN,                                                          \
       s->material.reflectance_map = layer_map(s, v, waves))                                       \
    DO(material.reflectance_color, 2, SEEN,                                                        \
       s->material.reflectance_color[0] += if_layered(s, v, 1))                                    \
    DO(material.reflectance_color_map, 2, SEEN,                                                    \
       s->material.reflectance_color_map = layer_map(s, v, waves))                                 \
    DO(material.translucency, 2, SEEN, s->material.translucency = if_layered(s, v, 0.4f))          \
    DO(material.translucency_map, 2, SEEN,                                                         \
       s->material.translucency_map = layer_map(s, v, waves))                                      \
    DO(material.translucency_color, 2, SEEN, s->material.translucency_color[3] = 0.8f * v)         \
    DO(material.translucency_color_map, 2, SEEN,                                                   \
       s->material.translucency_color_map = layer_map(s, v, waves))                                \
    DO(material.sheen, 2, SEEN, s->material.sheen[1] = if_layered(s, v, 0.7f))                     \
    DO(material.sheen_map, 2, SEEN,                                                                \
       s->material.sheen_map = layer_map(s, v, waves))                                             \
    IS(material.sheen_gloss, SEEN, 0.5, 0.2)                                                       \
    DO(material.sheen_roughness_map, 2, SEEN,                                                      \
       s->material.sheen_roughness_map = layer_map(s, v, waves))                                   \
    DO(material.clearcoat, 2, SEEN, s->material.clearcoat = if_layered(s, v, 0.8f))                \
    DO(material.clearcoat_map, 2, SEEN,                                                            \
       s->material.clearcoat_map = layer_map(s, v, waves))                                         \
    IS(material.clearcoat_gloss, SEEN, 0.7, 0.5)                                                   \
    DO(material.clearcoat_roughness_map, 2, SEEN,                                                  \
       s->material.clearcoat_roughness_map = layer_map(s, v, waves))                               \
    DO(material.clearcoat_normal_map, 2, SEEN,                                                     \
       s->material.clearcoat_normal_map = layer_map(s, v, bumps))                                  \
    IS(material.clearcoat_normal_scale, SEEN, 1, 0.4)                                              \
    IS(material.thickness, SEEN, 0, 0.3)                                                           \
    DO(material.thickness_map, 2, SEEN,                                                            \
       s->material.thickness_map = layer_map(s, v, waves))                                         \
    DO(material.absorption, 2, SEEN, s->material.absorption[2] = 2.0f * v)                         \
    DO(material.shader, 5, SEEN, if (v > 2) s->material.shader = new_shader(s, v == 4))            \
    DO(material.shader_numbers, 2, SEEN, s->material.shader_numbers[5] = 0.3f * v)                 \
    DO(material.ramp, 3, SEEN, s->material.ramp = new_map(s, v, waves, true).texture)              \
    IS(material.ramp_filter, SEEN, GOBO_FILTER_LINEAR, GOBO_FILTER_NEAREST)
/* clang-format on */

/* About 1 on the floor, whatever the falloff. */
static double fitting_intensity(const gobo_light *light)
{
    static const double BY_FALLOFF[] = {25, 6, 8, 4, 1.5};
    return light->type == GOBO_LIGHT_DIRECTIONAL
               ? 1.5
               : BY_FALLOFF[light->type == GOBO_LIGHT_AREA ? 0 : light->falloff];
}

static double pick(const double *values, size_t count, int place)
{
    assert_in_range(place, 0, count - 1);
    return values[(size_t)place < count ? place : 0];
}

void set_field(Show *s, const char *field, int v)
{
#define SET_TO(name, unseen, ...) SET_BY(name, 0, unseen, s->name = PICK(__VA_ARGS__))
#define SET_BY(name, count, unseen, ...)                                                           \
    if (strcmp(field, #name) == 0) {                                                               \
        __VA_ARGS__;                                                                               \
    }
    TABLE(SET_TO, SET_BY)
}

#define LIST_VALUES(name, unseen, ...) {#name, VALUE_COUNT(__VA_ARGS__), unseen},
#define LIST_COUNT(name, count, unseen, ...) {#name, count, unseen},
const Option OPTIONS[] = {TABLE(LIST_VALUES, LIST_COUNT)};
const size_t OPTION_COUNT = COUNT(OPTIONS);
_Static_assert(COUNT(OPTIONS) <= MOST_OPTIONS, "a Choice has room");

const char *describe_choice(const Choice *choice)
{
    enum { BYTES = 40 * MOST_OPTIONS };
    char *text = scratch(BYTES);
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (choice->values[i])
            snprintf(text + strlen(text), BYTES - strlen(text), "%s=%d ", OPTIONS[i].field,
                     choice->values[i]);
    return text;
}

/* ---- The show ---- */

Show *open_show(void)
{
    Show *show = scratch(sizeof *show);
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = 4 << 20;
    assert_ok(gobo_create_renderer(&desc, &show->renderer));
    for (size_t i = 0; i < scene.frame.custom_draw_count; i++)
        assert_ok(gobo_attach_program(show->renderer,
                                      ((HostPlane *)scene.custom_draws[i].user)->program));
    gobo_mesh card;
    gobo_mesh_desc card_desc = describe_card();
    gobo_material_desc plain = gobo_default_material_desc();
    assert_ok(gobo_create_mesh(show->renderer, &card_desc, &card));
    keep_resource(show, 'm', card.id);
    new_material(show, &plain);
    return show;
}

static void set_surroundings(Show *show)
{
    gobo_material_desc matte = gobo_default_material_desc(), glass = matte;
    store(matte.color, srgb8(200, 190, 170));
    store(glass.color, vec(0.9, 0.5, 0.3));
    glass.transmission = 0.9f;
    gobo_draw box = gobo_default_draw(new_shape(show, GOBO_SHAPE_BOX), new_material(show, &matte));
    for (int i = FLOOR; i <= FAR_BOX; i++)
        show->draws[i] = box;
    place(&show->draws[FLOOR], vec(0, -0.15, 0), vec(7, 0.3, 6));
    place(&show->draws[WALL], vec(0, 1, -2.8), vec(5, 2, 0.4));
    place(&show->draws[PANE], vec(1.7, 1, 0.6), vec(1, 0.05, 1));
    place(&show->draws[FAR_BOX], vec(0, -1, 30), grey(0.1));
    show->draws[PANE].material = new_material(show, &glass);
    show->draws[FAR_BOX].cast_bounce = show->draws[FAR_BOX].cast_shadow = false;

    uint32_t seed = 1;
    for (size_t i = OTHER_LAMP; i < COUNT(show->lights); i++) {
        gobo_light *light = &show->lights[i];
        *light = gobo_default_light(GOBO_LIGHT_POINT);
        store(light->position,
              i == FAR_LAMP ? vec(0, 0, 60) : along(vec(-2, 2.5, 1.5), random_vec(&seed), 0.4));
        light->range = 6;
        light->intensity = i == OTHER_LAMP ? 3 : random_between(&seed, 0.01f, 0.05f);
        light->shadow = i == OTHER_LAMP;
    }
}

void set_show(Show *show, const Choice *choice)
{
    size_t old_count = show->resource_count - KEPT_RESOURCES;
    struct Resource old[COUNT(show->resources)];
    memcpy(old, show->resources + KEPT_RESOURCES, old_count * sizeof *old);
    show->resource_count = KEPT_RESOURCES;

    show->frame = gobo_default_frame(1, 1);
    show->light = gobo_default_light(GOBO_LIGHT_SPOT);
    show->draw = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    show->material = gobo_default_material_desc();
    show->map = show->material.texture;
    show->camera = camera_at(vec(0.6, 4.5, 5), vec(0, 0.5, 0));
    show->camera.far_plane = 25;
    set_surroundings(show);
    for (size_t i = 0; i < OPTION_COUNT; i++)
        set_field(show, OPTIONS[i].field, choice->values[i]);
    gobo_mesh_desc card = describe_card();
    assert_ok(gobo_update_mesh(show->renderer, card_of(show), &card));
    assert_ok(gobo_update_material(show->renderer, show->draw.material, &show->material));
    for (size_t i = 0; i < old_count; i++)
        destroy_resource(show->renderer, old[i]);
}

void close_show(Show *show)
{
    while (show->resource_count > 0)
        destroy_resource(show->renderer, show->resources[--show->resource_count]);
    gobo_destroy_renderer(show->renderer);
}

static void set_matrices(const Show *show, gobo_frame *frame)
{
    assert_ok(gobo_set_camera(frame, &show->camera));
    for (size_t column = 0; column < 4; column++) {
        float *view = frame->view + 4 * column, *projection = frame->projection + 4 * column;
        view[0] *= show->mirrored ? -1.0f : 1.0f;
        if (show->reversed)
            projection[2] = (frame->depth_zero_to_one ? projection[3] : 0) - projection[2];
    }
    for (size_t i = 0; show->about_origin && i < 9; i++)
        frame->view[12 + i % 3] -= frame->view[i / 3 * 4 + i % 3] * frame->view_origin[i / 3];
    if (show->about_origin)
        store(frame->view_origin, grey(0));
}

gobo_frame frame_of(const Show *show)
{
    static gobo_light lights[COUNT(show->lights)];
    static gobo_draw draws[COUNT(show->draws)];
    gobo_frame frame = show->frame;
    for (size_t i = 0; i < frame.light_count; i++)
        lights[show->lights_backward ? frame.light_count - 1 - i : i] =
            i == SUBJECT ? show->light : show->lights[i];
    for (size_t i = 0; i < frame.draw_count; i++) {
        gobo_draw *draw = &draws[show->draws_backward ? frame.draw_count - 1 - i : i];
        *draw = i == SUBJECT || i == TWIN ? show->draw : show->draws[i];
        draw->transform[12] -= i == TWIN ? 2.3f : 0;
        draw->id += i == TWIN && draw->id;
    }
    frame.lights = lights, frame.draws = draws;
    set_matrices(show, &frame);
    return frame;
}
