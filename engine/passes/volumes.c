/* Drawing lights as volumes, and binding what a light's shaders read. */
#include "passes/passes.h"

void gobo__bind_light_kind(Pipeline *pipeline, const LightKind *kind)
{
    Device *device = pipeline->device;
    if (kind->cookie) {
        const Image *image = cookie_image(kind);
        gobo_wrap wrap = kind->traits & TRAIT_DIRECTIONAL ? GOBO_WRAP_REPEAT : GOBO_WRAP_CLAMP;
        gobo_filter filter = kind->traits & TRAIT_MIPMAP ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
        gobo__bind_texture(device, UNIT_COOKIE, image->cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                           image->name, gobo__sampler(device, filter, wrap, wrap));
    }
    if (kind->profile)
        gobo__bind_texture(
            device, UNIT_IES, GL_TEXTURE_2D, kind->profile->owned.texture,
            gobo__sampler(device, GOBO_FILTER_LINEAR, GOBO_WRAP_CLAMP, GOBO_WRAP_REPEAT));
    if (kind->traits & ANY_SHADOW)
        gobo__bind_shadows(pipeline, kind->traits & ANY_SIZE);
    if (kind->traits & TRAIT_CASCADES)
        gobo__set_vectors(pipeline, UNIFORM_CASCADES,
                          &pipeline->plan.lights.details.items[kind->key.cascades],
                          CASCADES * ROWS_OF(Cascade));
}

void gobo__bind_strips(Pipeline *pipeline, Range strips)
{
    gobo__bind_surface(pipeline->device, UNIT_STRIPS, &pipeline->strip_table);
    pipeline->device->gl.Uniform2i(pipeline->programs.current.uniforms[UNIFORM_STRIP_RANGE],
                                   (GLint)strips.first, (GLint)(strips.first + strips.count));
}

void gobo__draw_volumes(Pipeline *pipeline, const StripRun *run, GLenum primitive)
{
    const Gl *gl = &pipeline->device->gl;
    const VolumeMeshes *meshes = &pipeline->volumes;
    bool quads = run->shape == VOLUME_QUAD;
    Range indices = (primitive == GL_LINES ? meshes->lines : meshes->triangles)[run->shape];
    size_t instances =
        quads ? (run->count + QUADS_IN_INSTANCE - 1) / QUADS_IN_INSTANCE : run->count;
    gobo__bind_strips(pipeline, (Range){run->first, run->count});
    /* Back faces stay in view with the camera inside, or across the near plane. */
    gobo__set_culling(pipeline, quads ? GL_NONE : GL_FRONT, false);
    gl->BindVertexArray(meshes->vertex_array);
    gl->DrawElementsInstanced(primitive, (GLsizei)indices.count, GL_UNSIGNED_SHORT,
                              buffer_offset(indices.first * sizeof(uint16_t)), (GLsizei)instances);
    pipeline->stats.draw_calls++;
}

void gobo__draw_wireframes(Pipeline *pipeline)
{
    static const vec3s COLORS[VOLUME_SHAPES] = {
        [VOLUME_SPHERE] = {{0.8f, 0.5f, 0.1f}}, [VOLUME_CONE] = {{0.1f, 0.6f, 0.8f}}};
    const Strips *strips = &pipeline->plan.strips;
    if (strips->wireframes.count == 0 ||
        !gobo__use_shader(pipeline, SHADER_FLAT_VOLUME, WITH(VOLUME_MESH)))
        return;
    gobo__draw_to(pipeline, FRAMEBUFFER_FORWARD, scene_attachments(pipeline));
    gobo__borrow(pipeline->device, EXTRA_LINES);
    gobo__set_raster(pipeline, DEPTH_VISIBLE, BLEND_OFF);
    float scale = pipeline->light_scale / max_of(pipeline->setup.frame->exposure, 1e-4f);
    for (size_t i = 0; i < strips->wireframes.count; i++) {
        const StripRun *run = &strips->runs.items[strips->wireframes.first + i];
        vec3s color = glms_vec3_scale(COLORS[run->shape], scale);
        gobo__set_vectors(pipeline, UNIFORM_COLOR, (const float[]){color.r, color.g, color.b, 1},
                          1);
        gobo__draw_volumes(pipeline, run, GL_LINES);
    }
}
