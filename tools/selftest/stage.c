#include "selftest/stage.h"

#include <math.h>
#include <string.h>

const char *const ROUTE_NAMES[ROUTES] = {"tiles", "meshes", "grid", "forward passes",
                                         "forward grid"};

void complain(Stage *stage, const char *text)
{
    if (!stage->fault[0])
        snprintf(stage->fault, sizeof stage->fault, "%s", text);
}

static void take_message(gobo_log_level level, gobo_result code, const char *message, void *stage)
{
    (void)code;
    if (level == GOBO_LOG_ERROR)
        complain(stage, message);
}

bool open_stage(Stage *stage, GlLoader get_proc_address)
{
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = get_proc_address;
    desc.hooks = (gobo_hooks){.log = take_message, .user = stage};
    desc.shadow_budget = 4 << 20;
    glGenVertexArrays(1, &stage->no_vertices);
    return !gobo_create_renderer(&desc, &stage->renderer) &&
           !gobo_create_shape(stage->renderer, GOBO_SHAPE_PLANE, 1, &stage->plane);
}

void close_stage(Stage *stage)
{
    glDeleteProgram(stage->program);
    glDeleteTextures(1, &stage->texture);
    glDeleteVertexArrays(1, &stage->no_vertices);
    destroy_canvas(&stage->canvas);
    gobo_destroy_renderer(stage->renderer);
}

bool offers(const char *feature)
{
    GLint count = 0;
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; i++)
        if (strstr((const char *)glGetStringi(GL_EXTENSIONS, (GLuint)i), feature))
            return true;
    return GLAD_GL_VERSION_3_3;
}

bool needs_floats(Stage *stage)
{
    stage->skipped =
        offers("EXT_color_buffer_float") ? NULL : "the driver has no float colour buffers";
    return !stage->skipped;
}

void replace_canvas(Stage *stage, int side, bool linear)
{
    destroy_canvas(&stage->canvas);
    if (!create_canvas(side, side, linear, &stage->canvas))
        complain(stage, "the driver gives no framebuffer to draw to");
    stage->frame.target = canvas_target(&stage->canvas);
}

void look_from(Stage *stage, float height)
{
    gobo_camera camera = {.position = {0, height, 0}, .up = {0, 0, -1}};
    camera.fov = 2 * atanf(FLOOR_SIDE / 2 / height);
    camera.near_plane = 0.1f;
    camera.far_plane = 1000;
    gobo_set_camera(&stage->frame, &camera);
}

void clear_stage(Stage *stage, Route route)
{
    gobo_frame *frame = &stage->frame;
    glDeleteTextures(1, &stage->texture);
    stage->texture = 0;
    stage->skipped = NULL;
    stage->filter = NULL;
    stage->expected = lit_floor;
    stage->floor = gobo_default_material_desc();
    stage->floor.gloss = 0;
    stage->fault[0] = 0;
    stage->draws[0] = gobo_default_draw(stage->plane, (gobo_material){0});
    stage->draws[0].transform[0] = stage->draws[0].transform[10] = 2 * FLOOR_SIDE;

    *frame = gobo_default_frame(SIDE, SIDE);
    frame->lights = stage->lights;
    frame->draws = stage->draws;
    frame->draw_count = 1;
    frame->layers = 1;
    frame->view_id = 1; /* or an earlier check's camera may keep its share of the shadows */
    frame->shading = GOBO_SHADING_BLINN;
    frame->tone_map = GOBO_TONE_MAP_NONE;
    frame->path = route >= FORWARD_PASSES ? GOBO_PATH_FORWARD : GOBO_PATH_DEFERRED;
    frame->light_geometry = route == MESHES ? GOBO_GEOMETRY_MESHES
                            : route == GRID ? GOBO_GEOMETRY_GRID
                                            : GOBO_GEOMETRY_TILES;
    frame->pixel_lights = route == FORWARD_PASSES ? 0 : GOBO_ALL_LIGHTS;
    replace_canvas(stage, SIDE, false);
    look_from(stage, 3);
}

gobo_light *hang_light(Stage *stage, gobo_light_type type)
{
    gobo_light *light = &stage->lights[stage->frame.light_count++];
    *light = gobo_default_light(type);
    memcpy(light->position, (float[]){0.2f, 2, -0.1f}, sizeof light->position);
    memcpy(light->direction, (float[]){0, -1, 0}, sizeof light->direction);
    memcpy(light->up, (float[]){0, 0, -1}, sizeof light->up);
    memcpy(light->color, (float[]){1, 0.8f, 0.6f}, sizeof light->color);
    light->intensity = type == GOBO_LIGHT_DIRECTIONAL ? 0.8f : 3;
    light->inner_angle = 0.5f;
    light->outer_angle = 0.75f;
    light->importance = GOBO_IMPORTANCE_HIGH;
    return light;
}

void add_shade(Stage *stage)
{
    gobo_draw *shade = &stage->draws[stage->frame.draw_count++];
    *shade = gobo_default_draw(stage->plane, (gobo_material){0});
    shade->transform[0] = shade->transform[10] = 0.8f;
    memcpy(shade->transform + 12, (float[]){0.4f, 1, 0.1f}, 3 * sizeof(float));
    shade->layers = 2;
}

void make_grey_texture(Stage *stage, GLenum target, GLenum format, GLenum layout)
{
    bool cube = target == GL_TEXTURE_CUBE_MAP;
    uint8_t texels[GREY_SIDE * GREY_SIDE][4];
    memset(texels, 102, sizeof texels);
    glGenTextures(1, &stage->texture);
    glBindTexture(target, stage->texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    for (GLenum face = 0; face < (cube ? 6u : 1u); face++)
        glTexImage2D(cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target, 0, (GLint)format,
                     GREY_SIDE, GREY_SIDE, 0, layout, GL_UNSIGNED_BYTE, texels);
}

bool draw_stage(Stage *stage)
{
    if (!stage->draws[0].material.id)
        gobo_create_material(stage->renderer, &stage->floor, &stage->draws[0].material);
    gobo_result result = gobo_render(stage->renderer, &stage->frame);
    if (result)
        complain(stage, gobo_result_name(result));
    GLenum error = glGetError();
    if (error != GL_NO_ERROR) {
        char text[32];
        snprintf(text, sizeof text, "OpenGL error 0x%04x", error);
        complain(stage, text);
    }
    return !stage->fault[0];
}
