/* A material's own GLSL as a resource. It is compiled once as it is made, so that its mistakes come
 * back from that call, and not from some later frame. */
#include "base/file.h"
#include "passes/passes.h"

static const char *past_comment(const char *text)
{
    if (strncmp(text, "//", 2) == 0)
        return text + strcspn(text, "\n");
    if (strncmp(text, "/*", 2) != 0)
        return text;
    const char *end = strstr(text + 2, "*/");
    return end ? end + 2 : text + strlen(text);
}

/* Whether the identifier occurs outside comments. GLSL has no strings that could hold it. */
static bool has_identifier(const char *text, const char *name)
{
    static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    while (*text) {
        size_t length = strspn(text, LETTERS);
        if (length == strlen(name) && strncmp(text, name, length) == 0)
            return true;
        const char *next = past_comment(text + length);
        text = next > text ? next : text + 1;
    }
    return false;
}

/* The driver's verdict on a variant that calls both functions. Refusal has been logged. */
static gobo_result try_compiling(Pipeline *pipeline, Layering layering)
{
    Device *device = pipeline->device;
    Programs *programs = &pipeline->programs;
    GLint current = 0;
    device->gl.GetIntegerv(GL_CURRENT_PROGRAM, &current);
    programs->failure = GOBO_OK;
    gobo__use_program(
        device, programs,
        with_layering(
            (Variant){SHADER_OWN_SHADING, WITH(LIGHT_GRID) | WITH(FULLSCREEN), TRAIT_DIRECTIONAL},
            layering));
    gobo__restore_program(&device->gl, current);
    gobo__drop_own_programs(device, programs, layering);
    bool refused = programs->own.items[(layering >> SHADER_SHIFT) - 1].refused;
    return programs->failure ? programs->failure : refused ? GOBO_ERROR_FORMAT : GOBO_OK;
}

/* Its memory holds its label, and then its text. */
static gobo_result give_slot(gobo_renderer *renderer, uint64_t id)
{
    OwnShader *shader = find_resource(renderer, RESOURCE_SHADER, id);
    Programs *programs = &renderer->pipeline->programs;
    const char *label = shader->owned.memory;
    size_t slot = pool_index(id);
    if (slot >= GOBO_MAX_SHADERS)
        return REFUSE(&renderer->device, GOBO_ERROR_LIMIT, "%s: a renderer has at most %d shaders",
                      label, GOBO_MAX_SHADERS);
    if (slot >= programs->own.count &&
        !ARRAY_RESIZE(renderer->device.hooks, &programs->own, slot + 1))
        return REFUSE(&renderer->device, GOBO_ERROR_MEMORY, "%s: out of memory", label);
    programs->own.items[slot] = (OwnSource){.text = label + strlen(label) + 1, .label = label};
    shader->layering |= (Layering)(slot + 1) << SHADER_SHIFT;
    return try_compiling(renderer->pipeline, shader->layering);
}

gobo_result gobo_create_shader(gobo_renderer *renderer, const char *source, const char *label,
                               gobo_shader *shader)
{
    gobo_result result = gobo__check_creation(renderer, __func__, source, shader);
    if (result)
        return result;
    Device *device = &renderer->device;
    label = label ? label : "shader";
    size_t label_bytes = strlen(label) + 1, source_bytes = strlen(source) + 1;
    if (source_bytes > GOBO_MAX_SHADER_BYTES + 1)
        return REFUSE(device, GOBO_ERROR_LIMIT, "%s is longer than 1 MiB", label);
    OwnShader made = {.layering =
                          (has_identifier(source, "gobo_each_light") ? HAS_EACH_LIGHT : 0) |
                          (has_identifier(source, "gobo_after_lights") ? HAS_AFTER_LIGHTS : 0)};
    if (!made.layering)
        return REFUSE(device, GOBO_ERROR_FORMAT,
                      "%s defines neither gobo_each_light() nor gobo_after_lights()", label);
    char *texts = made.owned.memory = gobo__allocate(device->hooks, label_bytes + source_bytes, 1);
    if (!texts)
        return REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", label);
    memcpy(texts, label, label_bytes);
    memcpy(texts + label_bytes, source, source_bytes);
    uint64_t id = 0;
    result = gobo__keep_resource(renderer, GOBO_OK, RESOURCE_SHADER, &made, sizeof made, &id);
    if (!result && (result = give_slot(renderer, id)))
        gobo__destroy_resource(renderer, __func__, RESOURCE_SHADER, id);
    shader->id = result ? 0 : id;
    return result;
}

gobo_result gobo_load_shader(gobo_renderer *renderer, const char *path, gobo_shader *shader)
{
    gobo_result result = gobo__check_creation(renderer, __func__, path, shader);
    if (result)
        return result;
    const gobo_hooks *hooks = renderer->device.hooks;
    Bytes file = {0}, text = {0};
    bool guessed; /* only a comment can hold what is not ASCII */
    result = gobo__read_file(hooks, path, GOBO_MAX_SHADER_BYTES, &file);
    if (!result)
        result = gobo__decode_text(hooks, file.data, file.size, path, &text, &guessed);
    if (!result)
        result = gobo_create_shader(renderer, text.data, path, shader);
    gobo__release(hooks, file.data);
    gobo__release(hooks, text.data);
    return result;
}

gobo_result gobo_destroy_shader(gobo_renderer *renderer, gobo_shader shader)
{
    const OwnShader *found = renderer ? find_resource(renderer, RESOURCE_SHADER, shader.id) : NULL;
    if (found)
        gobo__drop_own_programs(&renderer->device, &renderer->pipeline->programs, found->layering);
    return gobo__destroy_resource(renderer, __func__, RESOURCE_SHADER, shader.id);
}
