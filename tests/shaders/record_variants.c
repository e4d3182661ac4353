/* Drives the library over every kind of light, material, view and output, so that each shader is
 * recorded: record-variants gl|gles FOLDER. */
#include "common/canvas.h"
#include "common/console.h"
#include "recorder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 256, COOKIES = 7 };

typedef struct Props {
    gobo_renderer *renderer;
    gobo_mesh plain_mesh, full_mesh, posed_mesh;
    gobo_texture texture;
    gobo_cookie cookies[COOKIES]; /* none, three flat ones and three cubes */
    gobo_ies ies;
    gobo_sky sky;
} Props;

static void create_props(Props *props)
{
    static const float ONES[12] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    static const float CORNERS[9] = {-1, -1, -2, 1, -1, -2, 0, 1, -3};
    static const uint8_t PIXELS[2 * 2 * 4] = {255, 128, 0, 128};
    static const char PROFILE[] = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 1\n"
                                  "0 90\n0\n100 0\n";
    const gobo_image panorama = {2, 1, GOBO_PIXELS_RGBA8, PIXELS};
    gobo_renderer *renderer = props->renderer;

    gobo_mesh_desc mesh = gobo_default_mesh_desc();
    mesh.vertex_count = 3;
    mesh.positions.data = CORNERS;
    require(!gobo_create_mesh(renderer, &mesh, &props->plain_mesh));
    mesh.tangents.data = mesh.colors.data = mesh.uvs[0].data = mesh.normals.data = ONES;
    require(!gobo_create_mesh(renderer, &mesh, &props->full_mesh));
    mesh.joints.data = mesh.weights.data = ONES;
    mesh.morph_targets = &(gobo_morph_target){.positions.data = ONES}, mesh.morph_target_count = 1;
    require(!gobo_create_mesh(renderer, &mesh, &props->posed_mesh));
    gobo_gl_texture map = gobo_default_gl_texture(0, 2, 2);
    map.srgb = true;
    glGenTextures(1, &map.name);
    glBindTexture(GL_TEXTURE_2D, map.name);
    require(!gobo_wrap_texture(renderer, &map, &props->texture));
    require(!gobo_create_ies(renderer, PROFILE, strlen(PROFILE), "profile", &props->ies));
    require(!gobo_create_sky(renderer, &panorama, "sky", &props->sky));

    /* Only a host's own texture leaves the choice of channel to the shader. */
    for (int i = 1; i < COOKIES; i++) {
        gobo_gl_texture source = gobo_default_gl_texture(0, 2, 2);
        source.cube = i > 3;
        source.mipmapped = true;
        source.srgb = i % 2;
        glGenTextures(1, &source.name);
        glBindTexture(source.cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D, source.name);
        require(!gobo_wrap_cookie(renderer, &source, GOBO_CHANNEL_RGB + i % 3, &props->cookies[i]));
        for (GLenum face = 0; source.cube && face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 2, 2, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, PIXELS);
        require(!source.cube || !gobo_wrap_sky(renderer, &source, &(gobo_sky){0}));
    }
}

enum { MAPPED = 1 << 0, BUMPY = 1 << 1, FULL_MESH = 1 << 2, SURFACES = 1 << 3 };

static gobo_draw create_draw(const Props *props, int surface, gobo_alpha_mode alpha_mode,
                             gobo_lighting lighting)
{
    gobo_material_desc desc = gobo_default_material_desc();
    if (surface & MAPPED)
        desc.texture.texture = desc.emissive_map.texture = desc.light_map.texture = props->texture;
    if (surface & BUMPY)
        desc.normal_map.texture = desc.metallic_roughness_map.texture = desc.occlusion_map.texture =
            props->texture;
    desc.normal_map.wrap_u = surface & MAPPED ? GOBO_WRAP_MIRROR : GOBO_WRAP_REPEAT;
    desc.double_sided = true;
    desc.unlit = surface == (MAPPED | FULL_MESH);
    desc.alpha_mode = alpha_mode;
    desc.lighting = lighting;
    desc.transmission = (float)(lighting == GOBO_LIGHTING_FORWARD && surface % 3 == 0);
    desc.transmission_map = desc.light_map;
    gobo_material material;
    require(!gobo_create_material(props->renderer, &desc, &material));
    gobo_mesh mesh = surface & BUMPY ? props->posed_mesh : props->full_mesh;
    return gobo_default_draw(surface & FULL_MESH ? mesh : props->plain_mesh, material);
}

static gobo_frame frame_of(const gobo_light *light, const gobo_draw *draw)
{
    gobo_frame frame = gobo_default_frame(SIDE, SIDE);
    frame.lights = light, frame.light_count = 1;
    frame.draws = draw, frame.draw_count = 1;
    frame.light_geometry = GOBO_GEOMETRY_MESHES; /* which compiles the tiles' shaders too */
    return frame;
}

/* Every type, cookie, profile and shadow together. Falloffs, filters and shading models meet none
 * of those in the GLSL, and take turns. */
static void record_lights(const Props *props, gobo_light light)
{
    static int turn;
    int cookies = light.type == GOBO_LIGHT_POINT ? COOKIES : 4;
    int profiles = light.type == GOBO_LIGHT_DIRECTIONAL || light.type == GOBO_LIGHT_AREA ? 1 : 2;
    gobo_draw draw = create_draw(props, 0, GOBO_ALPHA_OPAQUE, GOBO_LIGHTING_FORWARD);
    light.shadow = light.beam = true;
    for (int i = 0; i < cookies * profiles; i++, turn++) {
        light.cookie = props->cookies[i % cookies];
        light.ies = i / cookies ? props->ies : (gobo_ies){0};
        light.radius = light.angular_radius = turn % 4 == 1 ? 0.1f : 0;
        light.falloff = turn % (GOBO_FALLOFF_NONE + 1);
        light.tinted_shadow = turn % 3 == 1;
        gobo_frame frame = frame_of(&light, &draw);
        frame.shading = turn % (GOBO_SHADING_BLINN + 1);
        frame.fog.density = (float)(turn % 7 == 0);
        frame.haze = 1;
        frame.haze_height.falloff = (float)(turn % 5 == 1);
        frame.haze_noise.amount = (float)(turn % 6 == 1);
        frame.haze_absorbs = turn % 8 == 1;
        frame.cookie_filter = turn % 2 ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
        require(!gobo_compile_shaders(props->renderer, &frame));
        frame.light_geometry = GOBO_GEOMETRY_GRID;
        require(!gobo_compile_shaders(props->renderer, &frame));
    }
}

/* Each set of the traits that optics have, with and without a first cookie. */
static void record_optics(const Props *props)
{
    for (int i = 0; i < 10; i++) {
        gobo_draw draw = create_draw(props, 0, GOBO_ALPHA_OPAQUE,
                                     i % 3 ? GOBO_LIGHTING_FORWARD : GOBO_LIGHTING_VERTEX);
        gobo_light light = gobo_default_light(i < 8 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_DIRECTIONAL);
        light.shadow = light.beam = true;
        light.cookie = props->cookies[i & 1];
        light.cookie_rotation = 1;
        light.second_cookie = props->cookies[i & 2];
        light.blur = i & 4 ? 0.1f : 0;
        light.iris = i < 8 ? 0.5f : 0;
        light.aspect = light.radius = (float)(i % 3 == 1);
        gobo_frame frame = frame_of(&light, &draw);
        require(!gobo_compile_shaders(props->renderer, &frame));
        frame.light_geometry = GOBO_GEOMETRY_GRID;
        require(!gobo_compile_shaders(props->renderer, &frame));
    }
}

static void record_materials(const Props *props)
{
    gobo_light light = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    light.shadow = light.beam = true;
    light.cookie = props->cookies[1];
    gobo_custom_draw decal = gobo_default_custom_draw();
    decal.stage = GOBO_STAGE_DECALS;
    for (int surface = 0; surface < SURFACES; surface++) {
        for (gobo_alpha_mode alpha = 0; alpha <= GOBO_ALPHA_ADD; alpha++) {
            for (gobo_lighting lighting = 0; lighting <= GOBO_LIGHTING_VERTEX; lighting++) {
                gobo_draw draw = create_draw(props, surface, alpha, lighting);
                gobo_frame frame = frame_of(&light, &draw);
                frame.custom_draws = &decal, frame.custom_draw_count = 1;
                frame.fog.density = (float)(surface % 2);
                frame.haze = frame.haze_height.falloff = frame.haze_noise.amount =
                    frame.haze_absorbs = surface % 8 == 4;
                light.tinted_shadow = lighting == GOBO_LIGHTING_FORWARD;
                frame.sky = surface & BUMPY ? props->sky : (gobo_sky){0};
                light.importance = surface & FULL_MESH ? GOBO_IMPORTANCE_LOW : GOBO_IMPORTANCE_AUTO;
                frame.reflections = lighting != GOBO_LIGHTING_FORWARD || surface & MAPPED;
                frame.anti_aliasing = (gobo_anti_aliasing)(surface / 2 % 2);
                frame.bounce_light = (surface + lighting) % 4 == 0;
                frame.ambient_occlusion = (float)((surface + lighting) % 3 == 0);
                frame.shading = (surface + alpha) % (GOBO_SHADING_BLINN + 1);
                require(!gobo_compile_shaders(props->renderer, &frame));
            }
        }
    }
}

/* Each way of drawing meets plain and mapped layers, and each pair of a shader's functions. */
static void record_layers(const Props *props)
{
    static const char *const SOURCES[] = {
        "vec3 gobo_each_light(GoboSurface s, vec3 v, vec3 l, vec3 e)\n"
        "{ return gobo_stock_light(s, v, l, e) * gobo_ramp(gobo_numbers[0]).rgb; }",
        "const float PI = 3.0; float fresnel(float x) { return x * PI; }\n"
        "vec3 gobo_after_lights(GoboSurface s, vec3 v, vec3 d, vec3 a) { return d + fresnel(a.x); "
        "}"};
    gobo_shader shaders[4] = {{0}};
    for (int i = 0; i < 2; i++)
        require(!gobo_create_shader(props->renderer, SOURCES[i], NULL, &shaders[2 + i]));
    for (int i = 0; i < 16; i++) {
        int way = i % 4;
        gobo_draw draw = create_draw(props, way == 1 ? BUMPY | FULL_MESH : 0, GOBO_ALPHA_OPAQUE,
                                     way == 3 ? GOBO_LIGHTING_VERTEX : GOBO_LIGHTING_PIXEL);
        gobo_material_desc desc;
        require(!gobo_get_material(props->renderer, draw.material, &desc));
        desc.ior = desc.thickness = 2;
        desc.translucency = desc.sheen[0] = desc.clearcoat = desc.clearcoat_gloss = 0.5f;
        desc.translucency_color[3] = 1;
        desc.transmission = (float)(way == 2);
        gobo_map *maps[] = {&desc.thickness_map,           &desc.reflectance_map,
                            &desc.reflectance_color_map,   &desc.translucency_map,
                            &desc.translucency_color_map,  &desc.sheen_map,
                            &desc.sheen_roughness_map,     &desc.clearcoat_map,
                            &desc.clearcoat_roughness_map, &desc.clearcoat_normal_map};
        for (size_t k = 0; (way == 1 || i == 6) && k < sizeof maps / sizeof maps[0]; k++)
            maps[k]->texture = props->texture;
        desc.shader = shaders[i / 4];
        require(!gobo_update_material(props->renderer, draw.material, &desc));
        gobo_light light = gobo_default_light(i / 4 % 2 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_AREA);
        light.shadow = true;
        light.cookie = props->cookies[1];
        gobo_frame frame = frame_of(&light, &draw);
        frame.light_geometry = i % 3 ? GOBO_GEOMETRY_TILES : GOBO_GEOMETRY_GRID;
        frame.sky = props->sky;
        frame.multiscatter = frame.reflections = frame.refraction = frame.bounce_light = i != 4;
        frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
        require(!gobo_compile_shaders(props->renderer, &frame));
    }
}

/* With every switch that the passes which trace have, and then with as few as there can be. */
static void record_scene_reflections(const Props *props)
{
    gobo_light light = gobo_default_light(GOBO_LIGHT_AREA);
    gobo_custom_draw decal = gobo_default_custom_draw();
    decal.stage = GOBO_STAGE_DECALS;
    for (int rich = 0; rich < 2; rich++) {
        gobo_draw draws[] = {create_draw(props, BUMPY, GOBO_ALPHA_OPAQUE, GOBO_LIGHTING_PIXEL),
                             create_draw(props, BUMPY, rich ? GOBO_ALPHA_OPAQUE : GOBO_ALPHA_BLEND,
                                         GOBO_LIGHTING_FORWARD)};
        gobo_material_desc desc;
        require(!gobo_get_material(props->renderer, draws[1].material, &desc));
        desc.mirror = rich;
        require(!gobo_update_material(props->renderer, draws[1].material, &desc));
        gobo_frame frame = frame_of(&light, draws);
        frame.draw_count = 2;
        frame.reflections = frame.scene_reflections = true;
        frame.custom_draws = &decal, frame.custom_draw_count = (size_t)rich;
        frame.sky = rich ? props->sky : (gobo_sky){0};
        frame.bounce_light = rich;
        frame.ambient_occlusion = (float)rich;
        require(!gobo_compile_shaders(props->renderer, &frame));
        frame.debug_view = GOBO_VIEW_REFLECTIONS;
        require(rich || !gobo_compile_shaders(props->renderer, &frame));
    }
}

static void record_pictures_in_motion(const Props *props)
{
    gobo_material_desc clear = gobo_default_material_desc();
    clear.transmission = 1;
    gobo_material glass;
    require(!gobo_create_material(props->renderer, &clear, &glass));
    gobo_light light = gobo_default_light(GOBO_LIGHT_POINT);
    gobo_draw draws[] = {gobo_default_draw(props->plain_mesh, (gobo_material){0}),
                         gobo_default_draw(props->posed_mesh, (gobo_material){0}),
                         gobo_default_draw(props->posed_mesh, glass)};
    gobo_frame frame = frame_of(&light, draws);
    frame.draw_count = 3;
    frame.tone_map = GOBO_TONE_MAP_AGX;
    for (int bits = 0; bits < 16; bits++) {
        frame.anti_aliasing = (gobo_anti_aliasing)(bits % 4);
        frame.bloom = bits & 4 ? 0.1f : 0;
        frame.target.overlay = frame.target.write_depth = bits & 8;
        require(!gobo_compile_shaders(props->renderer, &frame));
    }
}

static GLuint create_srgb_framebuffer(void)
{
    Canvas canvas;
    GLuint color;
    require(create_canvas(SIDE, SIDE, false, &canvas));
    glGenRenderbuffers(1, &color);
    glBindRenderbuffer(GL_RENDERBUFFER, color);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_SRGB8_ALPHA8, SIDE, SIDE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    return canvas.framebuffer;
}

/* Rendered, since the debug views are not compiled ahead. */
static void record_outputs(const Props *props)
{
    gobo_light light = gobo_default_light(GOBO_LIGHT_POINT);
    gobo_draw draws[] = {create_draw(props, 0, GOBO_ALPHA_OPAQUE, GOBO_LIGHTING_PIXEL),
                         create_draw(props, 0, GOBO_ALPHA_OPAQUE, GOBO_LIGHTING_VERTEX)};
    gobo_frame frame = frame_of(&light, draws);
    gobo_camera camera = gobo_default_camera();
    require(!gobo_set_camera(&frame, &camera));
    frame.draw_count = 2;
    frame.sky = props->sky;
    GLuint srgb_framebuffer = create_srgb_framebuffer();
    for (frame.debug_view = 0; frame.debug_view < GOBO_VIEW_COUNT; frame.debug_view++) {
        for (frame.tone_map = 0; frame.tone_map <= GOBO_TONE_MAP_NONE; frame.tone_map++) {
            for (int bits = 0; bits < 32; bits++) {
                frame.target.linear = bits & 1;
                frame.target.write_depth = bits & 2;
                frame.target.framebuffer = bits & 4 ? srgb_framebuffer : 0;
                frame.target.overlay = bits & 16;
                frame.path = bits & 8 ? GOBO_PATH_FORWARD : GOBO_PATH_DEFERRED;
                frame.shading = (gobo_shading)frame.tone_map; /* there are three of each */
                frame.anti_aliasing = (gobo_anti_aliasing)((bits + frame.tone_map) % 3);
                frame.light_geometry = (gobo_light_geometry)(bits % 3);
                frame.bounce_light = frame.debug_view >= GOBO_VIEW_BOUNCE;
                frame.ambient_occlusion = frame.bounce_light;
                frame.haze = frame.haze_absorbs = bits % 16 == 0;
                require(!gobo_render(props->renderer, &frame));
            }
        }
    }
    frame.debug_view = GOBO_VIEW_LIT;
    frame.tone_map = GOBO_TONE_MAP_NONE;
    require(!gobo_measure_lights(props->renderer, &frame, &(gobo_light_cost){0}));
}

static void record_includes(void)
{
    char with_everything[512];
    snprintf(with_everything, sizeof with_everything,
             "%s#define GOBO_REFLECTIONS\n#define GOBO_SOFT_LIGHTS\n#define GOBO_SMOOTH_GLOSS\n"
             "#define GOBO_TINTED_SHADOWS\n#define GOBO_BOUNCE_LIGHT\n#define GOBO_OPTICS\n"
             "#define GOBO_ABSORBING_HAZE\n#define GOBO_LAYERED\n#define GOBO_SCENE_REFLECTIONS\n",
             version_line);
    const char *writer[] = {version_line, gobo_get_glsl(GOBO_GLSL_WRITE_GBUFFER),
                            "void main() { gobo_write_surface(gobo_default_surface()); }\n"};
    const char *reader[] = {version_line, gobo_get_glsl(GOBO_GLSL_READ_GBUFFER),
                            "uniform sampler2D albedo, depth;\n"
                            "uniform usampler2D normals;\n"
                            "out vec3 color;\n"
                            "void main() {\n"
                            "    color = gobo_read_surface(albedo, normals, ivec2(0)).normal +\n"
                            "            gobo_read_position(depth, ivec2(0));\n"
                            "}\n"};
    const char *light = gobo_get_glsl(GOBO_GLSL_LIGHT);
    const char *lit[] = {version_line, light, gobo_get_glsl(GOBO_GLSL_READ_GBUFFER),
                         "void main() {\n"
                         "    vec3 light = gobo_light_surface(gobo_default_surface(), vec3(1));\n"
                         "    gobo_write_light(light, 1.0, vec3(1));\n"
                         "}\n"};
    const char *smoke[] = {version_line, light,
                           "void main() { gl_Position = gobo_light_smoke(vec3(1), 1.0).xyzz; }\n"};
    const char *decal[] = {version_line, gobo_get_glsl(GOBO_GLSL_DECAL),
                           "void main() { gobo_write_decal(gobo_default_decal()); }\n"};
    save_shader("frag", 4, lit);
    lit[0] = writer[0] = with_everything;
    save_shader("frag", 4, lit);
    save_shader("frag", 3, writer);
    writer[0] = version_line;
    save_shader("vert", 3, smoke);
    save_shader("frag", 3, decal);
    save_shader("frag", 3,
                (const char *[]){version_line, gobo_get_glsl(GOBO_GLSL_MOTION),
                                 "void main() { gobo_write_motion(vec3(1)); }\n"});
    save_shader("frag", 3,
                (const char *[]){version_line, gobo_get_glsl(GOBO_GLSL_TINT),
                                 "void main() { gobo_write_tint(vec3(1)); }\n"});
    save_shader("frag", 3, writer);
    save_shader("frag", 3, reader);
}

static void record_renderer(void *(*loader)(const char *name))
{
    Props props = {0};
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = loader;
    desc.hooks = console_hooks();

    require(!gobo_create_renderer(&desc, &props.renderer));
    create_props(&props);

    for (gobo_light_type type = 0; type <= GOBO_LIGHT_AREA; type++)
        record_lights(&props, gobo_default_light(type));
    gobo_light spot = gobo_default_light(GOBO_LIGHT_SPOT);
    spot.outer_angle = 1.5f; /* so wide that its shadow is a cube */
    record_lights(&props, spot);
    spot.outer_angle = 0.5f, spot.aspect = 1;
    record_lights(&props, spot);
    record_optics(&props);
    record_materials(&props);
    record_layers(&props);
    record_scene_reflections(&props);
    record_pictures_in_motion(&props);
    record_outputs(&props);
    gobo_destroy_renderer(props.renderer);
}

int main(int count, char **arguments)
{
    require(count == 3 || print_error("usage: record-variants gl|gles FOLDER"));
    GraphicsApi api = strcmp(arguments[1], "gles") == 0 ? API_GLES : API_GL;
    version_line = api == API_GLES ? "#version 300 es\n" : "#version 330 core\n";
    folder = arguments[2];
    HiddenContext context;
    require(open_hidden_context(api, false, &context));

    record_renderer(load_as_software);
    record_renderer(load_as_gpu);
    record_includes();
    close_hidden_context(&context);
    return 0;
}
