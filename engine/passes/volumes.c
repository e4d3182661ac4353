/* Drawing lights as volumes, and binding what a light's shaders read. */
#include "passes/passes.h"

void gobo__bind_light_kind(Pipeline *pipeline, const LightKind *kind)
{
    Device *device = pipeline->device;
    if (kind->cookie) {
        const Image *image = cookie_image(kind, kind->cookie);
        gobo_wrap wrap = kind->traits & TRAIT_DIRECTIONAL ? GOBO_WRAP_REPEAT : GOBO_WRAP_CLAMP;
        gobo_filter filter = kind->traits & TRAIT_MIPMAP ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
        gobo__set_texture(device, SAMPLER_COOKIE,
                          (TextureBinding){image->cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                                           image->name, gobo__sampler(device, filter, wrap, wrap)});
    } else { /* a program for any sun has the sampler, and the last cookie may have been a cube */
        gobo__set_texture(device, SAMPLER_COOKIE, (TextureBinding){0});
    }
    if (kind->second_cookie) {
        const Image *image = cookie_image(kind, kind->second_cookie);
        gobo_filter filter = image->mipmapped ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
        GLuint sampler = gobo__sampler(device, filter, GOBO_WRAP_REPEAT, GOBO_WRAP_REPEAT);
        gobo__set_texture(device, SAMPLER_SECOND_COOKIE,
                          (TextureBinding){GL_TEXTURE_2D, image->name, sampler});
    }
    if (kind->profile)
        gobo__set_texture(device, SAMPLER_IES,
                          (TextureBinding){GL_TEXTURE_2D, kind->profile->owned.texture,
                                           gobo__sampler(device, GOBO_FILTER_LINEAR,
                                                         GOBO_WRAP_CLAMP, GOBO_WRAP_REPEAT)});
    if (kind->traits & TRAIT_CASCADES)
        gobo__set_vectors(pipeline, UNIFORM_CASCADES,
                          &pipeline->plan.lights.details.items[kind->key.cascades],
                          CASCADES * ROWS_OF(Cascade));
}

void gobo__bind_strips(Pipeline *pipeline, Range strips)
{
    pipeline->device->gl.Uniform2i(pipeline->programs.current.uniforms[UNIFORM_STRIP_RANGE],
                                   (GLint)strips.first, (GLint)(strips.first + strips.count));
}

void gobo__draw_volumes(Pipeline *pipeline, Raster raster, const StripRun *run, GLenum primitive)
{
    const VolumeMeshes *meshes = &pipeline->volumes;
    bool quads = run->shape == VOLUME_QUAD;
    Range indices = (primitive == GL_LINES ? meshes->lines : meshes->triangles)[run->shape];
    size_t instances =
        quads ? (run->count + QUADS_IN_INSTANCE - 1) / QUADS_IN_INSTANCE : run->count;
    gobo__bind_strips(pipeline, (Range){run->first, run->count});
    /* A volume's back faces stay in view when the camera is inside it, or it crosses the near
     * plane. */
    raster.culling = quads ? CULL_NONE : CULL_FRONT;
    gobo__draw(pipeline, &raster,
               (DrawCall){primitive, indices.count, instances, GL_UNSIGNED_SHORT,
                          .index_offset = indices.first * sizeof(uint16_t),
                          .vertex_array = meshes->vertex_array});
}

static bool has_wireframes(const Pipeline *pipeline)
{
    return pipeline->plan.strips.wireframes.count > 0;
}

static void draw_wireframes(Pipeline *pipeline)
{
    static const vec3s COLORS[VOLUME_SHAPES] = {
        [VOLUME_SPHERE] = {{0.8f, 0.5f, 0.1f}}, [VOLUME_CONE] = {{0.1f, 0.6f, 0.8f}}};
    const Strips *strips = &pipeline->plan.strips;
    if (!gobo__use_shader(pipeline, SHADER_FLAT_VOLUME, WITH(VOLUME_MESH)))
        return;
    Raster raster = scene_raster(pipeline, DEPTH_VISIBLE, BLEND_OFF);
    raster.line_width = 1;
    float scale = pipeline->light_scale / max_of(pipeline->setup.frame->exposure, 1e-4f);
    for (size_t i = 0; i < strips->wireframes.count; i++) {
        const StripRun *run = &strips->runs.items[strips->wireframes.first + i];
        vec3s color = glms_vec3_scale(COLORS[run->shape], scale);
        gobo__set_vectors(pipeline, UNIFORM_COLOR, (const float[]){color.r, color.g, color.b, 1},
                          1);
        gobo__draw_volumes(pipeline, raster, run, GL_LINES);
    }
}

static void compile_wireframes(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (pipeline->setup.frame->debug_view == GOBO_VIEW_VOLUMES)
        gobo__use_shader(pipeline, SHADER_FLAT_VOLUME, WITH(VOLUME_MESH));
}

const Pass gobo__wireframe_pass = {
    .has_work = has_wireframes,
    .draw = draw_wireframes,
    .compile = compile_wireframes,
};
