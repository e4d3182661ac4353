/* GGX prefiltering of a sky into the cube that surfaces reflect, and SH projection of a wrapped
 * sky. The sky is first averaged into a plain cube with mip levels, so that a lamp of one texel is
 * spread evenly. */
#include "gl/read_back.h"
#include "image/cookie_layout.h"
#include "layouts/frame.h"
#include "passes/passes.h"

enum { SH_FACE_SIDE = 16, SH_FACE_LEVEL = 4 };

void gobo__sample_sky_source(Device *device, const Sky *sky)
{
    gobo_wrap around = sky->image.cube ? GOBO_WRAP_CLAMP : GOBO_WRAP_REPEAT;
    gobo__set_texture(
        device, SAMPLER_COOKIE,
        (TextureBinding){sky->image.cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D, sky->image.name,
                         gobo__sampler(device, GOBO_FILTER_LINEAR, around, GOBO_WRAP_CLAMP)});
}

static TextureBinding cube_texture(Device *device, GLuint name)
{
    return (TextureBinding){
        GL_TEXTURE_CUBE_MAP, name,
        gobo__sampler(device, GOBO_FILTER_MIPMAP, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP)};
}

TextureBinding gobo__reflected_texture(Device *device, const Sky *sky)
{
    return cube_texture(device, sky ? sky->owned.copies[0] : 0);
}

/* Gives the cube's size in bytes. */
static size_t allocate_cube(Pipeline *pipeline, GLuint *name)
{
    const Gl *gl = &pipeline->device->gl;
    TexelFormat format = pipeline->targets.color_format;
    size_t bytes = 0;
    gl->GenTextures(1, name);
    gobo__bind_texture(pipeline->device, UNIT_UPLOAD, GL_TEXTURE_CUBE_MAP, *name, 0);
    gobo__label(pipeline->device, GL_TEXTURE, *name, "prefiltered sky");
    gl->TexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAX_LEVEL, ROUGHEST_LEVEL);
    for (int i = 0; i < (ROUGHEST_LEVEL + 1) * CUBE_FACES; i++) {
        int level = i / CUBE_FACES, side = PREFILTERED_SIDE >> level;
        gl->TexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + i % CUBE_FACES, level,
                       (GLint)format.internal, side, side, 0, format.format, format.type, NULL);
        bytes += (size_t)side * side * format.bytes;
    }
    return bytes;
}

/* `setting` goes to u_face[0].w, whose meaning each shader gives. */
static void draw_face(Pipeline *pipeline, const Raster *raster, int face, float setting)
{
    int side = rect_side(raster->viewport, 0);
    vec3s first = gobo__cube_direction(face, 0, 0, side);
    vec3s across = glms_vec3_sub(gobo__cube_direction(face, 1, 0, side), first);
    vec3s down = glms_vec3_sub(gobo__cube_direction(face, 0, 1, side), first);
    const Vec4 rows[3] = {{across.x, across.y, across.z, setting},
                          {down.x, down.y, down.z, 0},
                          {first.x, first.y, first.z, 0}};
    gobo__set_vectors(pipeline, UNIFORM_FACE, rows, COUNT_OF(rows));
    gobo__draw_fullscreen(pipeline, raster);
}

static Raster face_raster(Device *device, Framebuffer *framebuffer, GLuint cube, int face,
                          int level)
{
    int side = PREFILTERED_SIDE >> level;
    gobo__attach_level(device, framebuffer, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, cube, level);
    return (Raster){.framebuffer = framebuffer, .viewport = rect_of_size(side, side)};
}

static void draw_level(Pipeline *pipeline, GLuint cube, int level, float setting)
{
    Framebuffer framebuffer = {0};
    for (int face = 0; face < CUBE_FACES; face++) {
        Raster raster = face_raster(pipeline->device, &framebuffer, cube, face, level);
        draw_face(pipeline, &raster, face, setting);
    }
    gobo__delete_framebuffer(pipeline->device, &framebuffer);
}

/* On Direct3D, glGenerateMipmap leaves black the levels of a cube that has been drawn to. */
static void halve_levels(Device *device, GLuint cube)
{
    Framebuffer source = {0}, target = {0};
    for (int i = 0; i < ROUGHEST_LEVEL * CUBE_FACES; i++) {
        int face = i % CUBE_FACES, level = i / CUBE_FACES;
        Raster from = face_raster(device, &source, cube, face, level);
        Raster to = face_raster(device, &target, cube, face, level + 1);
        gobo__blit(device, &to, source.name, from.viewport, GL_COLOR_BUFFER_BIT);
    }
    gobo__delete_framebuffer(device, &source);
    gobo__delete_framebuffer(device, &target);
}

static void set_sun(Pipeline *pipeline, SkySun sun, float scale)
{
    vec3s light = glms_vec3_divs(sun.irradiance, scale);
    const Vec4 rows[2] = {{sun.direction.x, sun.direction.y, sun.direction.z, sun.cosine},
                          {light.x, light.y, light.z, sun.ceiling / scale}};
    gobo__set_vectors(pipeline, UNIFORM_SKY, rows, COUNT_OF(rows));
}

static void prefilter(Pipeline *pipeline, const Sky *sky, GLuint plain, GLuint prefiltered)
{
    Device *device = pipeline->device;
    if (!gobo__use_variant(pipeline, (Variant){SHADER_SKY_COPY, 0, sky_traits(sky)}))
        return;
    /* Each tap averages 2 x 2. The middle of a face has the widest texels. */
    float texels = (float)sky->image.width / (sky->image.cube ? 1 : GLM_PIf) / PREFILTERED_SIDE;
    gobo__sample_sky_source(device, sky);
    float taps = clamp_to(ceilf(0.75f * texels), 1, 16);
    set_sun(pipeline, (SkySun){0}, 1); /* a mirror shows the sun as it is */
    draw_level(pipeline, prefiltered, 0, taps);
    set_sun(pipeline, sky->sun, sky->scale);
    draw_level(pipeline, plain, 0, taps);
    gobo__set_texture(device, SAMPLER_COOKIE, cube_texture(device, plain));
    halve_levels(device, plain);
    if (!gobo__use_shader(pipeline, SHADER_GGX_PREFILTER, 0))
        return;
    set_sun(pipeline, sky->sun, sky->scale);
    for (int level = 1; level <= ROUGHEST_LEVEL; level++)
        draw_level(pipeline, prefiltered, level, exp2f((float)(level - ROUGHEST_LEVEL)));
}

/* Projects the plain cube onto SH. Its texels are read back as integers, which every driver can
 * do. */
static void measure(Pipeline *pipeline, GLuint sh_face, gobo_sh *sh)
{
    float texels[CUBE_FACES][SH_FACE_SIDE * SH_FACE_SIDE][4] = {0};
    gobo_image faces[CUBE_FACES];
    if (!gobo__use_shader(pipeline, SHADER_SH_PROJECTION, 0))
        return;
    Framebuffer framebuffer = {0};
    gobo__attach_level(pipeline->device, &framebuffer, GL_TEXTURE_2D, sh_face, 0);
    Raster raster = {.framebuffer = &framebuffer,
                     .viewport = rect_of_size(SH_FACE_SIDE, SH_FACE_SIDE)};
    for (int face = 0; face < CUBE_FACES; face++) {
        draw_face(pipeline, &raster, face, SH_FACE_LEVEL);
        gobo__read_pixels(pipeline->device, &raster, FOUR_WORDS, texels[face]);
        faces[face] = (gobo_image){SH_FACE_SIDE, SH_FACE_SIDE, GOBO_PIXELS_RGBA32F, texels[face]};
    }
    gobo__delete_framebuffer(pipeline->device, &framebuffer);
    *sh = (gobo_sh){0};
    gobo_sh_add_cube(sh, faces);
}

static gobo_result draw_cubes(Pipeline *pipeline, Sky *sky, GLuint plain, GLuint prefiltered,
                              GLuint sh_face)
{
    pipeline->programs.failure = GOBO_OK;
    pipeline->programs.current.name = 0;
    prefilter(pipeline, sky, plain, prefiltered);
    if (sh_face && !pipeline->programs.failure)
        measure(pipeline, sh_face, &sky->sh);
    return pipeline->programs.failure;
}

gobo_result gobo__prefilter_sky(Pipeline *pipeline, Sky *sky, bool measures)
{
    Device *device = pipeline->device;
    GLuint plain = 0, prefiltered = sky->owned.copies[0];
    Surface sh_face = {0};
    gobo__begin_allocating(device);
    size_t bytes = allocate_cube(pipeline, &plain);
    if (!prefiltered)
        allocate_cube(pipeline, &prefiltered);
    gobo_result result = gobo__end_allocating(device, "a sky's reflections");
    if (!result && measures)
        result = gobo__resize_surface(device, &sh_face, FOUR_WORDS, SH_FACE_SIDE, SH_FACE_SIDE,
                                      "SH projection");
    if (!result)
        result = gobo__bind_any_block(pipeline);
    if (!result)
        result = draw_cubes(pipeline, sky, plain, prefiltered, sh_face.name);
    gobo__delete_surface(device, &sh_face);
    device->gl.DeleteTextures(1, &plain);
    if (!sky->owned.copies[0] && result) {
        device->gl.DeleteTextures(1, &prefiltered);
    } else if (!sky->owned.copies[0]) {
        sky->owned.copies[0] = prefiltered;
        sky->owned.bytes += sky->prefiltered_bytes = bytes;
    }
    return result;
}

static gobo_result prepare(Pipeline *pipeline, gobo_sky handle)
{
    gobo_renderer *renderer = pipeline->setup.renderer;
    Sky *sky = handle.id ? find_resource(renderer, RESOURCE_SKY, handle.id) : NULL;
    if (!sky || sky->prefiltered_bytes)
        return GOBO_OK;
    gobo_result result = gobo__prefilter_sky(pipeline, sky, false);
    renderer->resource_bytes += sky->prefiltered_bytes;
    return result;
}

gobo_result gobo__prepare_reflections(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    if (!has_reflections(frame))
        return GOBO_OK;
    gobo_result result = prepare(pipeline, frame->sky);
    for (size_t i = 0; i < frame->draw_count && !result; i++)
        result = prepare(pipeline, frame->draws[i].sky);
    for (size_t i = 0; i < frame->custom_draw_count && !result; i++)
        result = prepare(pipeline, frame->custom_draws[i].sky);
    return result;
}
