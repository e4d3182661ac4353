/* gobo check: says how a file is read. */
#include "command/studio.h"
#include "common/console.h"

#include <stdio.h>

static void describe_channel(const gobo_cookie_info *info)
{
    static const char *const meanings[] = {
        [GOBO_CHANNEL_RGB] = "its colours",
        [GOBO_CHANNEL_ALPHA] = "white light, scaled by alpha",
        [GOBO_CHANNEL_RGBA] = "its colours, scaled by alpha",
        [GOBO_CHANNEL_STENCIL] = "a plate whose white and clear holes pass light",
    };
    printf("  channel      %s: %s\n", channel_names[info->channel], meanings[info->channel]);
    printf("  why          %s\n", info->reason);
    puts("  to change    --channel, or \"cookie_channel\" in a scene file: rgb, alpha, rgba or "
         "stencil");
}

static void describe_cookie(Studio *studio, const gobo_image *image, gobo_cookie flat)
{
    static const char *const depths[] = {"8-bit sRGB", "16-bit sRGB", "linear float"};
    gobo_cookie_info info;
    gobo_get_cookie_info(studio->renderer, flat, &info);
    printf("%s: a cookie\n", studio->options->input);
    printf("  size         %dx%d, %s\n", image->width, image->height, depths[image->format]);
    printf("  layout       flat on a spot or directional light\n");
    describe_channel(&info);
    if (read_as_cube(studio, image, &info))
        printf("  point light  layout: %s; faces %dx%d; channel %s\n", layout_name(info.layout),
               info.width, info.height, channel_names[info.channel]);
    else
        puts("  point light  not usable: a cube is 6:1, 1:6, 4:3, 3:4, 2:1 or 1:1");
}

static bool check_cookie(Studio *studio)
{
    gobo_hooks hooks = console_hooks();
    gobo_cookie_options options = gobo_default_cookie_options();
    options.channel = (gobo_cookie_channel)studio->options->channel;
    options.label = studio->options->input;
    gobo_image image;
    gobo_cookie flat;
    bool valid = load_cookie_image(studio->options->input, &image) &&
                 gobo_create_cookie(studio->renderer, &image, 1, &options, &flat) == GOBO_OK;
    if (valid)
        describe_cookie(studio, &image, flat);
    gobo_free_image(&hooks, &image);
    return valid;
}

static bool check_profile(Studio *studio)
{
    gobo_ies profile;
    gobo_ies_info info;
    if (gobo_load_ies(studio->renderer, studio->options->input, &profile) != GOBO_OK ||
        gobo_get_ies_info(studio->renderer, profile, &info) != GOBO_OK)
        return false;
    printf("%s: %s profile\n", studio->options->input, info.year ? "an IES" : "a photometric");
    if (info.year)
        printf("  format       LM-63-%d, type %c\n", info.year, info.photometric_type);
    else
        puts("  format       EULUMDAT");
    printf("  angles       %d vertical, %d horizontal\n", info.vertical_angles,
           info.horizontal_angles);
    printf("  peak         %.7g candela: as \"intensity\", the lamp's rated strength\n",
           info.peak_candela);
    return true;
}

static void describe_lights(const gobo_frame *frame)
{
    size_t types[GOBO_LIGHT_AREA + 1] = {0}, cookies = 0, profiles = 0, shadows = 0, beams = 0;
    for (size_t i = 0; i < frame->light_count; i++) {
        const gobo_light *light = &frame->lights[i];
        types[light->type]++;
        cookies += light->cookie.id != 0;
        profiles += light->ies.id != 0;
        shadows += light->shadow;
        beams += light->beam;
    }
    printf("  lights       %zu: %zu directional, %zu point, %zu spot, %zu area\n",
           frame->light_count, types[GOBO_LIGHT_DIRECTIONAL], types[GOBO_LIGHT_POINT],
           types[GOBO_LIGHT_SPOT], types[GOBO_LIGHT_AREA]);
    printf("               %zu with a cookie, %zu with a profile, %zu with a shadow, %zu with a "
           "beam\n",
           cookies, profiles, shadows, beams);
}

/* Describes each cookie once, under the first light that has it. */
static void describe_scene_cookies(Studio *studio, const gobo_frame *frame)
{
    enum { MOST_LISTED = 64 };
    uint64_t listed[MOST_LISTED];
    size_t count = 0;
    for (size_t i = 0; i < frame->light_count; i++) {
        gobo_cookie cookie = frame->lights[i].cookie;
        bool known = cookie.id == 0;
        for (size_t j = 0; j < count; j++)
            known |= listed[j] == cookie.id;
        if (known)
            continue;
        if (count == MOST_LISTED) {
            puts("  cookie       and more");
            return;
        }
        listed[count++] = cookie.id;
        gobo_cookie_info info;
        gobo_get_cookie_info(studio->renderer, cookie, &info);
        printf("  cookie       lights[%zu]: %s, %dx%d, channel %s, since %s\n", i,
               layout_name(info.layout), info.width, info.height, channel_names[info.channel],
               info.reason);
    }
}

static void print_point(const char *before, const float point[3])
{
    printf("%s(%g, %g, %g)", before, point[0], point[1], point[2]);
}

/* Describes a model's animations once, however many places it stands in. */
static void describe_animations(const gobo_scene *scene, size_t actors)
{
    const gobo_animation *listed = NULL;
    gobo_actor actor;
    for (size_t i = 0; i < actors && gobo_get_actor(scene, i, &actor) == GOBO_OK; i++) {
        for (int k = 0; k < actor.animation_count && actor.animations != listed; k++)
            printf("  %-12s %d \"%s\", %.3g s\n", k ? "" : "animations", k,
                   actor.animations[k].name, actor.animations[k].duration);
        listed = actor.animations;
    }
}

/* Lists a bare model's names that gobo_find_node() takes, as many to a line as fit. */
static void describe_nodes(const gobo_scene *scene, size_t count)
{
    enum { LINE = 100, MOST_LISTED = 300 };
    int column = 0;
    size_t named = 0;
    gobo_node node;
    for (size_t i = 0; i < count && gobo_get_node(scene, i, &node) == GOBO_OK; i++) {
        if (!*node.name || named++ >= MOST_LISTED)
            continue;
        if (column == 0 || column + SDL_strlen(node.name) > LINE)
            column = printf(column ? "\n  %-12s" : "  %-12s", column ? "" : "nodes");
        column += printf(" \"%s\"", node.name);
    }
    if (named > MOST_LISTED)
        printf(" and %zu more", named - MOST_LISTED);
    if (named)
        putchar('\n');
}

static void describe_scene(Studio *studio, const gobo_frame *frame)
{
    gobo_scene_info info = gobo_get_scene_info(studio->scene);
    printf("%s: a %s\n", studio->options->input, info.bare_model ? "model" : "scene");
    printf("  meshes       %zu placed, %zu triangles\n", frame->draw_count, info.triangles);
    print_point("  bounds       ", info.bounds_min);
    print_point(" to ", info.bounds_max);
    print_point("\n  camera       at ", info.camera.position);
    print_point(", looking at ", info.camera.target);
    puts(info.camera.ortho_height > 0 ? ", orthographic" : "");
    if (info.camera_count > 1)
        printf("               the model lists %zu: --camera chooses one\n", info.camera_count);
    describe_animations(studio->scene, info.actor_count);
    describe_nodes(studio->scene, info.bare_model ? info.node_count : 0);
    if (info.default_lights)
        puts("  lights       none of its own, so it is shown with studio lights");
    else
        describe_lights(frame);
    if (info.measured_exposure)
        printf("  exposure     %.3g, as measured\n", frame->exposure);
    describe_scene_cookies(studio, frame);
    for (size_t i = 1; i < info.file_count; i++)
        printf("  %-12s %s\n", i == 1 ? "reads" : "", info.files[i]);
}

/* Drawn once, small, so that what passes here is known to render. */
static bool check_scene(Studio *studio)
{
    gobo_frame frame;
    if (!load_scene_frame(studio, &frame))
        return false;
    frame = gobo_get_scene_frame(studio->scene, 16, 16);
    if (!prepare_frame(studio, &frame) || gobo_render(studio->renderer, &frame) != GOBO_OK)
        return false;
    describe_scene(studio, &frame);
    return !studio->logged_error; /* a scene loads even if a shader of its does not compile */
}

bool run_check(Studio *studio)
{
    static const char *const scenes[] = {".json", ".gltf", ".glb", ".vrm", ".obj", ".fbx"};
    const char *path = studio->options->input;
    for (size_t i = 0; i < SDL_arraysize(scenes); i++)
        if (has_extension(path, scenes[i]))
            return check_scene(studio);
    return is_profile(studio) ? check_profile(studio) : check_cookie(studio);
}
