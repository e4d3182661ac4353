/* Blurs a sky into the cube that surfaces reflect. It is first averaged into a plain cube with mip
 * levels, so that even a sun of one texel is spread evenly. */
#include "gl/read_back.h"
#include "image/cookie_layout.h"
#include "layouts/frame.h"
#include "passes/passes.h"

enum { SURVEY_SIDE = 16, SURVEY_LEVEL = 4 };

void gobo__bind_sky_source(Device *device, const Sky *sky)
{
    gobo_wrap around = sky->image.cube ? GOBO_WRAP_CLAMP : GOBO_WRAP_REPEAT;
    gobo__bind_texture(device, UNIT_COOKIE, sky->image.cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                       sky->image.name,
                       gobo__sampler(device, GOBO_FILTER_LINEAR, around, GOBO_WRAP_CLAMP));
}

static void bind_cube(Device *device, TextureUnit unit, GLuint name)
{
    gobo__bind_texture(device, unit, GL_TEXTURE_CUBE_MAP, name,
                       gobo__sampler(device, GOBO_FILTER_MIPMAP, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP));
}

void gobo__bind_reflected(Pipeline *pipeline, const Sky *sky)
{
    if (sky && has_reflections(pipeline->plan.frame))
        bind_cube(pipeline->device, UNIT_REFLECTED, sky->owned.copies[0]);
}

/* Leaves it bound to UNIT_COOKIE. Gives its bytes. */
static size_t allocate_cube(Pipeline *pipeline, GLuint *name)
{
    const Gl *gl = &pipeline->device->gl;
    TexelFormat format = pipeline->targets.color_format;
    size_t bytes = 0;
    gl->GenTextures(1, name);
    bind_cube(pipeline->device, UNIT_COOKIE, *name);
    gobo__label(pipeline->device, GL_TEXTURE, *name, "blurred sky");
    gl->TexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAX_LEVEL, LAST_BLUR);
    for (int i = 0; i < (LAST_BLUR + 1) * CUBE_FACES; i++) {
        int level = i / CUBE_FACES, side = BLURRED_SIDE >> level;
        gl->TexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + i % CUBE_FACES, level,
                       (GLint)format.internal, side, side, 0, format.format, format.type, NULL);
        bytes += (size_t)side * side * format.bytes;
    }
    return bytes;
}

/* `setting` is the shader's own. */
static void draw_face(Pipeline *pipeline, int face, int side, float setting)
{
    vec3s first = gobo__cube_direction(face, 0, 0, side);
    vec3s across = glms_vec3_sub(gobo__cube_direction(face, 1, 0, side), first);
    vec3s down = glms_vec3_sub(gobo__cube_direction(face, 0, 1, side), first);
    const Vec4 rows[3] = {{across.x, across.y, across.z, setting},
                          {down.x, down.y, down.z, 0},
                          {first.x, first.y, first.z, 0}};
    pipeline->device->gl.Viewport(0, 0, side, side);
    gobo__set_vectors(pipeline, UNIFORM_FACE, rows, COUNT_OF(rows));
    gobo__draw_fullscreen(pipeline);
}

static void draw_level(Pipeline *pipeline, GLuint cube, int level, float setting)
{
    for (int face = 0; face < CUBE_FACES; face++) {
        pipeline->device->gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                                  GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, cube,
                                                  level);
        draw_face(pipeline, face, BLURRED_SIDE >> level, setting);
    }
}

static void blur(Pipeline *pipeline, const Sky *sky, GLuint plain, GLuint blurred)
{
    Device *device = pipeline->device;
    if (!gobo__use_shader(pipeline, SHADER_SKY_COPY, sky_traits(sky)))
        return;
    /* Each tap averages 2 x 2. The middle of a face has the widest texels. */
    float texels = (float)sky->image.width / (sky->image.cube ? 1 : GLM_PIf) / BLURRED_SIDE;
    gobo__bind_sky_source(device, sky);
    draw_level(pipeline, plain, 0, clamp_to(ceilf(0.75f * texels), 1, 16));
    bind_cube(device, UNIT_COOKIE, plain);
    device->gl.GenerateMipmap(GL_TEXTURE_CUBE_MAP);
    for (int level = 0; level <= LAST_BLUR; level++)
        if (gobo__use_shader(pipeline, SHADER_SKY_BLUR, 0))
            draw_level(pipeline, blurred, level, level ? exp2f((float)(level - LAST_BLUR)) : 0);
}

/* Through integers, which every driver can read back. The plain cube is bound. */
static void measure(Pipeline *pipeline, GLuint survey, gobo_sh *sh)
{
    float texels[CUBE_FACES][SURVEY_SIDE * SURVEY_SIDE][4] = {0};
    gobo_image faces[CUBE_FACES];
    if (!gobo__use_shader(pipeline, SHADER_SKY_SURVEY, 0))
        return;
    pipeline->device->gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                                              survey, 0);
    for (int face = 0; face < CUBE_FACES; face++) {
        draw_face(pipeline, face, SURVEY_SIDE, SURVEY_LEVEL);
        gobo__read_pixels(pipeline->device, SURVEY_SIDE, SURVEY_SIDE, FOUR_WORDS, texels[face]);
        faces[face] = (gobo_image){SURVEY_SIDE, SURVEY_SIDE, GOBO_PIXELS_RGBA32F, texels[face]};
    }
    *sh = (gobo_sh){0};
    gobo_sh_add_cube(sh, faces);
}

/* These shaders read nothing of it, but WebGL draws with none that declares an unbound block. */
static gobo_result bind_any_block(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    Stream *block = &pipeline->frame_block;
    gobo_result result =
        block->bytes ? GOBO_OK
                     : gobo__write_stream(device, block, GL_UNIFORM_BUFFER, &(FrameBlock){0},
                                          sizeof(FrameBlock), "frame block");
    if (!result)
        device->gl.BindBufferBase(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING, block->name);
    return result;
}

static gobo_result draw_cubes(Pipeline *pipeline, Sky *sky, GLuint plain, GLuint blurred,
                              GLuint survey)
{
    Device *device = pipeline->device;
    Framebuffer framebuffer = {0};
    gobo__bind_framebuffer(device, &framebuffer, (Attachments){0}, 1, 1);
    device->gl.DrawBuffers(1, &(GLenum){GL_COLOR_ATTACHMENT0});
    device->gl.ReadBuffer(GL_COLOR_ATTACHMENT0);
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    pipeline->programs.failure = GOBO_OK;
    pipeline->programs.current.name = 0;
    blur(pipeline, sky, plain, blurred);
    if (survey && !pipeline->programs.failure)
        measure(pipeline, survey, &sky->sh);
    gobo__delete_framebuffer(device, &framebuffer);
    return pipeline->programs.failure;
}

gobo_result gobo__filter_sky(Pipeline *pipeline, Sky *sky, bool measures)
{
    Device *device = pipeline->device;
    GLuint plain = 0, blurred = sky->owned.copies[0];
    Surface survey = {0};
    gobo__begin_allocating(device);
    size_t bytes = allocate_cube(pipeline, &plain);
    if (!blurred)
        allocate_cube(pipeline, &blurred);
    gobo_result result = gobo__end_allocating(device, "a sky's reflections");
    if (!result && measures)
        result =
            gobo__resize_surface(device, &survey, FOUR_WORDS, SURVEY_SIDE, SURVEY_SIDE, "survey");
    if (!result)
        result = bind_any_block(pipeline);
    if (!result)
        result = draw_cubes(pipeline, sky, plain, blurred, survey.name);
    gobo__delete_surface(device, &survey);
    device->gl.DeleteTextures(1, &plain);
    if (!sky->owned.copies[0] && result) {
        device->gl.DeleteTextures(1, &blurred);
    } else if (!sky->owned.copies[0]) {
        sky->owned.copies[0] = blurred;
        sky->owned.bytes += sky->blurred_bytes = bytes;
    }
    return result;
}

static gobo_result prepare(Pipeline *pipeline, gobo_sky handle)
{
    gobo_renderer *renderer = pipeline->plan.renderer;
    Sky *sky = handle.id ? find_resource(renderer, RESOURCE_SKY, handle.id) : NULL;
    if (!sky || sky->blurred_bytes)
        return GOBO_OK;
    gobo_result result = gobo__filter_sky(pipeline, sky, false);
    renderer->resource_bytes += sky->blurred_bytes;
    return result;
}

gobo_result gobo__prepare_reflections(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->plan.frame;
    if (!has_reflections(frame))
        return GOBO_OK;
    gobo_result result = prepare(pipeline, frame->sky);
    for (size_t i = 0; i < frame->draw_count && !result; i++)
        result = prepare(pipeline, frame->draws[i].sky);
    for (size_t i = 0; i < frame->custom_draw_count && !result; i++)
        result = prepare(pipeline, frame->custom_draws[i].sky);
    return result;
}
