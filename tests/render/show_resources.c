#include "show_resources.h"

enum { SIDE = 32 }; /* of the images: that of the CPU's copies */

uint64_t keep_resource(Show *show, char kind, uint64_t id)
{
    assert_true(show->resource_count < COUNT(show->resources));
    show->resources[show->resource_count++] = (struct Resource){kind, id};
    return id;
}

void destroy_resource(gobo_renderer *renderer, struct Resource resource)
{
    uint64_t id = resource.id;
    if (resource.kind == 'g')
        glDeleteTextures(1, &(GLuint){(GLuint)id});
    else
        assert_ok(resource.kind == 'm'   ? gobo_destroy_mesh(renderer, (gobo_mesh){id})
                  : resource.kind == 'a' ? gobo_destroy_material(renderer, (gobo_material){id})
                  : resource.kind == 't' ? gobo_destroy_texture(renderer, (gobo_texture){id})
                  : resource.kind == 'c' ? gobo_destroy_cookie(renderer, (gobo_cookie){id})
                  : resource.kind == 'o' ? gobo_destroy_shader(renderer, (gobo_shader){id})
                  : resource.kind == 'i' ? gobo_destroy_ies(renderer, (gobo_ies){id})
                                         : gobo_destroy_sky(renderer, (gobo_sky){id}));
}

static const gobo_image *image_of(Texel (*formula)(double u, double v))
{
    return make_image(SIDE, SIDE, GOBO_PIXELS_RGBA8, formula);
}

Texel bumps(double u, double v)
{
    return (Texel){vec(0.5 + 0.2 * sin(2 * PI * u), 0.5 + 0.2 * cos(2 * PI * v), 0.95), 1};
}

Texel waves(double u, double v)
{
    Vec swing = vec(sin(2 * PI * u + 1), sin(2 * PI * v + 1), sin(2 * PI * (u + v)));
    return (Texel){along(grey(0.75), swing, 0.22), 0.7 + 0.25 * sin(2 * PI * (u - v) + 2)};
}

static Texel panorama(double u, double v)
{
    return (Texel){color_wheel(panorama_direction(u, v)), 1};
}

static gobo_gl_texture hosts_own(Show *show, Texel (*formula)(double u, double v))
{
    GLuint name = (GLuint)keep_resource(show, 'g', host_texture(image_of(formula)));
    gobo_gl_texture source = gobo_default_gl_texture(name, SIDE, SIDE);
    source.bottom_up = true;
    return source;
}

gobo_map new_map(Show *show, int kind, Texel (*formula)(double u, double v), bool srgb)
{
    gobo_map map = show->map;
    gobo_texture_options options = {.srgb = srgb};
    if (kind == 1) {
        assert_ok(gobo_create_texture(show->renderer, image_of(formula), &options, &map.texture));
    } else if (kind == 2) {
        gobo_gl_texture source = hosts_own(show, formula);
        assert_ok(gobo_wrap_texture(show->renderer, &source, &map.texture));
    }
    if (kind)
        keep_resource(show, 't', map.texture.id);
    return map;
}

gobo_cookie new_cookie(Show *show, int kind)
{
    gobo_cookie cookie = {0};
    if (kind >= WRAPPED_COOKIE) {
        gobo_gl_texture source = hosts_own(show, waves);
        assert_ok(gobo_wrap_cookie(show->renderer, &source,
                                   kind == WRAPPED_COOKIE ? GOBO_CHANNEL_RGBA : GOBO_CHANNEL_ALPHA,
                                   &cookie));
    } else if (kind) {
        gobo_cookie_options options = {.cube = kind == CUBE_COOKIE, .channel = GOBO_CHANNEL_RGB};
        const gobo_image *image = options.cube
                                      ? make_image(2 * SIDE, SIDE, GOBO_PIXELS_RGBA8, panorama)
                                      : image_of(waves);
        assert_ok(gobo_create_cookie(show->renderer, image, 1, &options, &cookie));
    }
    return kind ? (gobo_cookie){keep_resource(show, 'c', cookie.id)} : cookie;
}

gobo_sky new_sky(Show *show, bool wrapped)
{
    gobo_sky sky;
    if (wrapped) {
        gobo_gl_texture source = gobo_default_gl_texture(
            (GLuint)keep_resource(show, 'g', host_cube(image_of(opaque_gradient))), SIDE, SIDE);
        source.cube = source.srgb = true;
        assert_ok(gobo_wrap_sky(show->renderer, &source, &sky));
    } else {
        assert_ok(gobo_create_sky(show->renderer, make_image(16, 8, GOBO_PIXELS_RGBA8, panorama),
                                  NULL, &sky));
    }
    return (gobo_sky){keep_resource(show, 's', sky.id)};
}

gobo_ies new_profile(Show *show)
{
    gobo_ies ies;
    assert_ok(gobo_create_ies(show->renderer, PROFILE_TEXT, strlen(PROFILE_TEXT), NULL, &ies));
    return (gobo_ies){keep_resource(show, 'i', ies.id)};
}

gobo_mesh new_shape(Show *show, gobo_shape shape)
{
    gobo_mesh mesh;
    assert_ok(gobo_create_shape(show->renderer, shape, 1, &mesh));
    return (gobo_mesh){keep_resource(show, 'm', mesh.id)};
}

gobo_material new_material(Show *show, const gobo_material_desc *desc)
{
    gobo_material material;
    assert_ok(gobo_create_material(show->renderer, desc, &material));
    return (gobo_material){keep_resource(show, 'a', material.id)};
}

gobo_mesh_desc describe_card(void)
{
    static const float POSITIONS[4][3] = {
        {-0.5f, 0, -0.5f}, {-0.5f, 0, 0.5f}, {0.5f, 0, 0.5f}, {0.5f, 0, -0.5f}};
    static const float UVS[2][4][2] = {{{0, 0}, {0, 1}, {1, 1}, {1, 0}},
                                       {{0.9f, 0.1f}, {0.2f, 0.2f}, {0.1f, 0.8f}, {0.8f, 0.7f}}};
    static const float TANGENTS[4][4] = {{1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}};
    static const float COLORS[4][4] = {
        {1, 1, 1, 1}, {1, 0.6f, 1, 1}, {0.6f, 1, 1, 0.8f}, {1, 1, 0.6f, 1}};
    static const float WEIGHTS[4][4] = {{1}, {1}, {0, 1}, {0.5f, 0.5f}};
    static const uint8_t JOINTS[4][4] = {{0, 1}, {0, 1}, {0, 1}, {0, 1}};
    static const float BULGE[4][3] = {{0, 0.3f, 0}};
    static const gobo_morph_target TARGET = {.positions.data = BULGE};
    static const uint16_t INDICES[] = {0, 1, 2, 0, 2, 3};
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = 4;
    desc.positions.data = POSITIONS[0];
    desc.uvs[0].data = UVS[0][0], desc.uvs[1].data = UVS[1][0];
    desc.tangents.data = TANGENTS[0];
    desc.colors.data = COLORS[0];
    desc.joints = (gobo_typed_stream){JOINTS, 0, GOBO_UINT8};
    desc.weights.data = WEIGHTS;
    desc.morph_targets = &TARGET, desc.morph_target_count = 1;
    desc.indices = INDICES, desc.index_count = COUNT(INDICES), desc.index_size = sizeof *INDICES;
    return desc;
}

gobo_mesh card_of(const Show *show)
{
    return (gobo_mesh){show->resources[CARD].id};
}

gobo_shader new_shader(Show *show, bool finishes)
{
    static const char BOTH[] =
        "vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect)\n"
        "{ return direct + surface.albedo * indirect * gobo_ramp(abs(surface.normal.y)).rgb; }\n"
        "vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered)\n"
        "{ return delivered * (0.2 + gobo_numbers[5] * max(dot(surface.normal, to_light), 0.0)); }";
    gobo_shader shader;
    assert_ok(gobo_create_shader(show->renderer, finishes ? BOTH : strstr(BOTH, "vec3 gobo_each"),
                                 NULL, &shader));
    return (gobo_shader){keep_resource(show, 'o', shader.id)};
}
