/* gobo preview: a small gallery, lit by one cookie or profile. */
#include "command/studio.h"
#include "common/console.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef enum Finish { PLASTER, FLOOR, STONE, GLAZE, BULB, FINISH_COUNT } Finish;

enum { ROOM_LAYER = 1, SCREEN_LAYER = 2 };

#define SCREEN_GLOW 3.0f /* candela a square metre */

typedef struct Prop {
    gobo_shape shape;
    Finish finish;
    float centre[3], size[3];
} Prop;

/* The room is 6 m wide and 3.2 m high, and its back wall stands at z = -2. */
static const Prop props[] = {
    {GOBO_SHAPE_BOX, FLOOR, {0, -0.05f, 1.5f}, {6.2f, 0.1f, 7.2f}},
    {GOBO_SHAPE_BOX, PLASTER, {0, 1.6f, -2.05f}, {6.2f, 3.2f, 0.1f}},
    {GOBO_SHAPE_BOX, PLASTER, {-3.05f, 1.6f, 1.5f}, {0.1f, 3.2f, 7.2f}},
    {GOBO_SHAPE_BOX, PLASTER, {3.05f, 1.6f, 1.5f}, {0.1f, 3.2f, 7.2f}},
    {GOBO_SHAPE_BOX, STONE, {0, 0.06f, -1.99f}, {6, 0.12f, 0.04f}},
    {GOBO_SHAPE_BOX, STONE, {-2.99f, 0.06f, 1.5f}, {0.04f, 0.12f, 7}},
    {GOBO_SHAPE_BOX, STONE, {2.99f, 0.06f, 1.5f}, {0.04f, 0.12f, 7}},
    {GOBO_SHAPE_BOX, STONE, {-2.1f, 0.4f, -0.9f}, {0.5f, 0.8f, 0.5f}},
    {GOBO_SHAPE_SPHERE, GLAZE, {-2.1f, 1.05f, -0.9f}, {0.5f, 0.5f, 0.5f}},
    {GOBO_SHAPE_BOX, STONE, {1.9f, 0.2f, -0.5f}, {0.9f, 0.4f, 0.5f}},
    {GOBO_SHAPE_SPHERE, GLAZE, {1.05f, 0.2f, -0.2f}, {0.4f, 0.4f, 0.4f}},
};
static const Prop ceiling = {GOBO_SHAPE_BOX, PLASTER, {0, 3.25f, 1.5f}, {6.2f, 0.1f, 7.2f}};

enum { PROP_COUNT = SDL_arraysize(props) };

typedef struct Room {
    gobo_mesh meshes[GOBO_SHAPE_SPHERE + 1];
    gobo_material materials[FINISH_COUNT];
    gobo_draw draws[PROP_COUNT + 2];
    size_t draw_count;
} Room;

static void set_vector(float vector[3], float x, float y, float z)
{
    vector[0] = x, vector[1] = y, vector[2] = z;
}

/* Greys, so that every colour in the picture is the cookie's. */
static bool create_finishes(gobo_renderer *renderer, Room *room)
{
    static const struct {
        float albedo, gloss, glow;
    } finishes[FINISH_COUNT] = {
        [PLASTER] = {0.75f, 0.1f, 0}, [FLOOR] = {0.45f, 0.55f, 0}, [STONE] = {0.55f, 0.3f, 0},
        [GLAZE] = {0.8f, 0.8f, 0},    [BULB] = {0, 0, 4},
    };
    for (int i = 0; i < FINISH_COUNT; i++) {
        gobo_material_desc desc = gobo_default_material_desc();
        set_vector(desc.color, finishes[i].albedo, finishes[i].albedo, finishes[i].albedo);
        set_vector(desc.emissive, finishes[i].glow, finishes[i].glow, finishes[i].glow);
        desc.gloss = finishes[i].gloss;
        if (gobo_create_material(renderer, &desc, &room->materials[i]) != GOBO_OK)
            return false;
    }
    return true;
}

static void add_prop(Room *room, const Prop *prop)
{
    gobo_draw draw = gobo_default_draw(room->meshes[prop->shape], room->materials[prop->finish]);
    for (size_t axis = 0; axis < 3; axis++) {
        draw.transform[5 * axis] = prop->size[axis];
        draw.transform[12 + axis] = prop->centre[axis];
    }
    draw.cast_shadow = prop->finish != BULB && prop->finish != PLASTER; /* lets the sun in */
    room->draws[room->draw_count++] = draw;
}

static bool build_room(gobo_renderer *renderer, const gobo_light *light, Room *room)
{
    *room = (Room){0};
    for (int shape = GOBO_SHAPE_BOX; shape <= GOBO_SHAPE_SPHERE; shape++)
        if (gobo_create_shape(renderer, (gobo_shape)shape, 1, &room->meshes[shape]) != GOBO_OK)
            return false;
    if (!create_finishes(renderer, room))
        return false;
    for (size_t i = 0; i < PROP_COUNT; i++)
        add_prop(room, &props[i]);
    add_prop(room, &ceiling);
    if (light->type == GOBO_LIGHT_POINT || light->ies.id) {
        Prop bulb = {GOBO_SHAPE_SPHERE, BULB, .size = {0.06f, 0.06f, 0.06f}};
        memcpy(bulb.centre, light->position, sizeof bulb.centre);
        add_prop(room, &bulb);
    }
    return true;
}

/* Square on to the back wall, so that the whole image shows upright and in proportion. A prism's
 * copies are smaller, to be told apart. */
static void aim_projector(const gobo_image *image, gobo_light *light)
{
    const float distance = 4.5f, tallest = 2.6f, widest = 5.2f;
    float copies = fmaxf((float)light->prism.facets, 1), share = copies > 1 ? 0.4f : 1;
    light->aspect = (float)image->width / (float)image->height;
    float half_height = share * fminf(tallest, widest / light->aspect) / 2;
    /* A lens gives the picture part of its height, and the cone the rest. */
    float slope = fmaxf(half_height - light->lens_radius, 0.1f * half_height) / distance;
    float from_apex = distance + light->lens_radius / slope;
    light->outer_angle = atanf(slope);
    light->intensity = 3.5f * copies * from_apex * from_apex;
    set_vector(light->position, 0, 1.65f, distance - 2);
}

/* Low on the back wall, for the floor to reflect. Its picture is upright from behind, so it is
 * mirrored here, unless the cookie is. */
static void hang_screen(const gobo_image *image, gobo_light *light)
{
    float aspect = (float)image->width / (float)image->height;
    light->size[1] = fminf(1.8f, 3 / aspect);
    light->size[0] = light->size[1] * aspect;
    light->intensity = SCREEN_GLOW * light->size[0] * light->size[1];
    set_vector(light->position, 0, 0.25f + light->size[1] / 2, -1.94f);
    set_vector(light->direction, 0, 0, 1);
}

static void hang_cookie_light(const gobo_image *image, gobo_light *light)
{
    if (light->type == GOBO_LIGHT_SPOT) {
        aim_projector(image, light);
    } else if (light->type == GOBO_LIGHT_AREA) {
        hang_screen(image, light);
    } else if (light->type == GOBO_LIGHT_POINT) {
        set_vector(light->position, 0, 1.6f, 0);
        light->intensity = 14;
    } else {
        set_vector(light->direction, -0.35f, -0.7f, -0.6f);
        light->intensity = 4;
        light->cookie_size = 2;
    }
}

/* Only a strip is surely a cube: a slide can have any of the other proportions. */
static gobo_light_type guess_light(Studio *studio, const gobo_image *image)
{
    gobo_cookie_info info;
    if (!read_as_cube(studio, image, &info) || info.layout == GOBO_LAYOUT_EVERY_FACE)
        return GOBO_LIGHT_SPOT;
    if (info.layout == GOBO_LAYOUT_STRIP || info.layout == GOBO_LAYOUT_COLUMN)
        return GOBO_LIGHT_POINT;
    fprintf(stderr, "note: %s: shown flat; if it is a cube (%s), add --light point\n",
            studio->options->input, layout_name(info.layout));
    return GOBO_LIGHT_SPOT;
}

static bool light_with_cookie(Studio *studio, gobo_light *light)
{
    const Options *options = studio->options;
    gobo_hooks hooks = console_hooks();
    gobo_image image;
    if (!load_cookie_image(options->input, &image))
        return false;
    light->type =
        options->light == UNSET ? guess_light(studio, &image) : (gobo_light_type)options->light;
    hang_cookie_light(&image, light);
    gobo_cookie_options cookie = gobo_default_cookie_options();
    cookie.cube = light->type == GOBO_LIGHT_POINT;
    cookie.channel = (gobo_cookie_channel)options->channel;
    cookie.label = options->input;
    gobo_result made = gobo_create_cookie(studio->renderer, &image, 1, &cookie, &light->cookie);
    gobo_free_image(&hooks, &image);
    return made == GOBO_OK;
}

/* Aimed down, close to the wall, which then shows the shape of the beam. */
static bool light_with_profile(Studio *studio, gobo_light *light)
{
    const Options *options = studio->options;
    if (options->light == GOBO_LIGHT_DIRECTIONAL || options->light == GOBO_LIGHT_AREA)
        return print_error("%s: only point and spot lights take a profile", options->input);
    light->type = options->light == UNSET ? GOBO_LIGHT_POINT : (gobo_light_type)options->light;
    set_vector(light->position, 0, 2.3f, -1.6f);
    set_vector(light->direction, 0, -1, 0);
    light->intensity = 14;
    return gobo_load_ies(studio->renderer, options->input, &light->ies) == GOBO_OK;
}

static bool add_second_cookie(Studio *studio, gobo_light *light)
{
    const Optics *optics = &studio->options->optics;
    gobo_hooks hooks = console_hooks();
    gobo_image image;
    if (!optics->second_cookie)
        return true;
    if (!load_cookie_image(optics->second_cookie, &image))
        return false;
    gobo_cookie_options cookie = gobo_default_cookie_options();
    cookie.channel = (gobo_cookie_channel)optics->second_channel;
    cookie.label = optics->second_cookie;
    gobo_result made =
        gobo_create_cookie(studio->renderer, &image, 1, &cookie, &light->second_cookie);
    gobo_free_image(&hooks, &image);
    return made == GOBO_OK;
}

/* An area light is not drawn, so a white plane stands in its place. The floor is polished for it.
 */
static bool add_screen(Studio *studio, const gobo_light *light, Room *room)
{
    static const gobo_sh no_ambient;
    gobo_material_desc screen = gobo_default_material_desc(), floor = screen;
    screen.reflectance = 0;
    set_vector(floor.color, 0.3f, 0.3f, 0.3f);
    floor.gloss = 0.8f;
    gobo_draw draw = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    const float *size = light->size, *place = light->position;
    memcpy(draw.transform,
           (float[16]){size[0], 0, 0, 0, 0, 0, 1, 0, 0, -size[1], 0, 0, place[0], place[1],
                       place[2], 1},
           sizeof draw.transform);
    draw.cast_shadow = false;
    draw.layers = SCREEN_LAYER;
    draw.sh = &no_ambient;
    bool made = !gobo_create_material(studio->renderer, &screen, &draw.material) &&
                !gobo_create_shape(studio->renderer, GOBO_SHAPE_PLANE, 1, &draw.mesh) &&
                !gobo_update_material(studio->renderer, room->materials[FLOOR], &floor);
    room->draws[room->draw_count++] = draw;
    return made;
}

/* Throws the area light's own cookie on that plane, so that it shows the channel that lights the
 * room. It stands far off, to light the plane evenly. */
static gobo_light project_on_screen(const gobo_light *screen)
{
    const float distance = 20;
    gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
    set_vector(light.position, screen->position[0], screen->position[1],
               screen->position[2] + distance);
    light.outer_angle = atanf(screen->size[1] / 2 / distance);
    light.aspect = screen->size[0] / screen->size[1];
    light.falloff = GOBO_FALLOFF_NONE;
    light.range = 2 * distance;
    light.intensity = 3.14159f; /* so that white shows as 1 */
    light.cookie = screen->cookie;
    light.cookie_mirrored = !screen->cookie_mirrored;
    light.layers = SCREEN_LAYER;
    return light;
}

bool run_preview(Studio *studio)
{
    const Options *options = studio->options;
    gobo_light light = options->optics.light;
    Room room;
    bool profile = is_profile(studio);
    if (!(profile ? light_with_profile : light_with_cookie)(studio, &light) ||
        !add_second_cookie(studio, &light) || !build_room(studio->renderer, &light, &room))
        return false;
    if (light.type == GOBO_LIGHT_AREA && !add_screen(studio, &light, &room))
        return false;
    light.range = 30;
    light.shadow = true;
    /* A faint lamp above the viewer gives the room its shape. */
    gobo_light lights[3] = {light, gobo_default_light(GOBO_LIGHT_POINT)};
    set_vector(lights[1].position, 0.6f, 2.2f, 1.6f);
    lights[1].intensity = 1.8f;
    lights[0].layers = lights[1].layers = ROOM_LAYER;
    size_t light_count = 2;
    if (light.type == GOBO_LIGHT_AREA)
        lights[light_count++] = project_on_screen(&light);

    gobo_frame frame = gobo_default_frame(options->width, options->height);
    frame.lights = lights, frame.light_count = light_count;
    frame.draws = room.draws, frame.draw_count = room.draw_count;
    set_vector(frame.ambient, 0.055f, 0.055f, 0.055f);
    gobo_camera camera = gobo_default_camera();
    set_vector(camera.position, 0, 1.6f, 3.6f);
    set_vector(camera.target, 0, 1.3f, -2);
    camera.fov = 0.87f;
    return gobo_set_camera(&frame, &camera) == GOBO_OK && render_picture(studio, &frame);
}
