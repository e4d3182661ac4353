#include "controls.h"

#include <SDL.h>

#define RADIANS_PER_PIXEL 0.003f
#define RADIANS_PER_SECOND 1.2f
#define OCCLUSION_METRES 1
#define LEAST_POLE_ANGLE 0.05f /* radians between the view and straight up or down */

const KeyHelp KEY_HELP[KEY_HELP_COUNT] = {
    [KEY_FLY] = {"WASD Q E", "fly; Shift is faster"},
    [KEY_LOOK] = {"drag, arrows", "look"},
    [KEY_HOME] = {"R", "first view"},
    [KEY_LIGHTS] = {"- +", "lights"},
    [KEY_SHADOWS] = {"1", "shadows"},
    [KEY_PROFILES] = {"2", "IES profiles"},
    [KEY_BEAMS] = {"3", "beams"},
    [KEY_EFFECTS] = {"4", "dust and water"},
    [KEY_SOFT] = {"5", "soft shadows"},
    [KEY_AREA] = {"6", "area lights"},
    [KEY_REFLECTIONS] = {"7", "reflections"},
    [KEY_ANTI_ALIASING] = {"8", "AA"},
    [KEY_BOUNCE_LIGHT] = {"9", "bounce light"},
    [KEY_OCCLUSION] = {"0", "occlusion"},
    [KEY_BEAM_QUALITY] = {"B", "beam quality"},
    [KEY_PATH] = {"F", "path"},
    [KEY_PIXEL_LIGHTS] = {"P", "pixel lights"},
    [KEY_GEOMETRY] = {"G", "light geometry"},
    [KEY_VIEW] = {"V", "view"},
    [KEY_LIGHT_COSTS] = {"L", "light costs"},
    [KEY_PAUSE] = {"Space", "pause"},
    [KEY_SCREENSHOT] = {"F12", "screenshot"},
    [KEY_OVERLAY] = {"H", "hide or show this"},
    [KEY_QUIT] = {"Esc", "quit"},
};

static int step_light_count(int count, bool more)
{
    static const int steps[] = {0,    20,   50,    100,   200,   500,   1000,
                                2000, 5000, 10000, 20000, 50000, 100000};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        int step = steps[more ? i : COUNT_OF(steps) - 1 - i];
        if (more ? step > count : step < count)
            return step;
    }
    return count;
}

static int cycle(int value, int count, bool backwards)
{
    return (value + (backwards ? count - 1 : 1)) % count;
}

static int next_pixel_lights(int count)
{
    if (count == GOBO_ALL_LIGHTS)
        return 0;
    return count >= 32 ? GOBO_ALL_LIGHTS : SDL_max(1, 2 * count);
}

static void change_setting(Settings *settings, SDL_Keysym key, const gobo_frame *shown)
{
    bool backwards = key.mod & KMOD_SHIFT;
    Overrides *overrides = &settings->overrides;
    gobo_frame now = *shown;
    apply_overrides(overrides, &now); /* several keys may come between two frames */
    /* Digits are known by the key's position, since some layouts need Shift for them. */
    settings->shadows ^= key.scancode == SDL_SCANCODE_1;
    settings->profiles ^= key.scancode == SDL_SCANCODE_2;
    settings->beams ^= key.scancode == SDL_SCANCODE_3;
    settings->effects ^= key.scancode == SDL_SCANCODE_4;
    settings->soft ^= key.scancode == SDL_SCANCODE_5;
    settings->area ^= key.scancode == SDL_SCANCODE_6;
    if (key.scancode == SDL_SCANCODE_7) {
        int reach = cycle(reach_of_reflections(&now), 3, backwards);
        overrides->reflections = reach > 0;
        overrides->scene_reflections = reach > 1;
    }
    if (key.scancode == SDL_SCANCODE_8)
        overrides->anti_aliasing =
            cycle((int)now.anti_aliasing, GOBO_ANTI_ALIASING_TEMPORAL + 1, backwards);
    if (key.scancode == SDL_SCANCODE_9)
        overrides->bounce_light = !now.bounce_light;
    if (key.scancode == SDL_SCANCODE_0)
        overrides->ambient_occlusion = now.ambient_occlusion > 0 ? 0 : OCCLUSION_METRES;
    switch (key.sym) {
    case SDLK_MINUS:
    case SDLK_KP_MINUS:
        settings->lights = step_light_count(settings->lights, false);
        break;
    case SDLK_EQUALS:
    case SDLK_PLUS:
    case SDLK_KP_PLUS:
        settings->lights = step_light_count(settings->lights, true);
        break;
    case SDLK_b:
        overrides->beam_quality = cycle((int)now.beam_quality, GOBO_QUALITY_HIGH + 1, backwards);
        break;
    case SDLK_f:
        overrides->path = !now.path;
        break;
    case SDLK_p:
        overrides->pixel_lights = next_pixel_lights(now.pixel_lights);
        break;
    case SDLK_g:
        overrides->geometry = cycle((int)now.light_geometry, GOBO_GEOMETRY_GRID + 1, backwards);
        break;
    case SDLK_v:
        overrides->view = cycle((int)now.debug_view, GOBO_VIEW_COUNT, backwards);
        break;
    default:
        break;
    }
}

static void press(Controls *controls, SDL_Keysym key, const gobo_frame *shown)
{
    change_setting(&controls->settings, key, shown);
    controls->paused ^= key.sym == SDLK_SPACE;
    controls->hide_overlay ^= key.sym == SDLK_h || key.sym == SDLK_F1;
    controls->show_light_costs ^= key.sym == SDLK_l;
    controls->wants_screenshot |= key.sym == SDLK_F12;
    controls->wants_home |= key.sym == SDLK_r;
    controls->quit |= key.sym == SDLK_ESCAPE;
}

void read_controls(Controls *controls, const gobo_frame *shown)
{
    controls->wants_screenshot = controls->wants_home = false;
    controls->look = xy(0, 0);
    for (SDL_Event event; SDL_PollEvent(&event);) {
        controls->quit |= event.type == SDL_QUIT;
        if (event.type == SDL_KEYDOWN && !event.key.repeat)
            press(controls, event.key.keysym, shown);
        if (event.type == SDL_MOUSEMOTION && event.motion.state) {
            controls->look.x += RADIANS_PER_PIXEL * (float)event.motion.xrel;
            controls->look.y += RADIANS_PER_PIXEL * (float)event.motion.yrel;
        }
    }
}

static float held(SDL_Scancode positive, SDL_Scancode negative)
{
    const Uint8 *keys = SDL_GetKeyboardState(NULL);
    return (float)(keys[positive] - keys[negative]);
}

void fly_camera(const Controls *controls, float speed, float seconds, gobo_camera *camera)
{
    vec2s arrows =
        xy(held(SDL_SCANCODE_RIGHT, SDL_SCANCODE_LEFT), held(SDL_SCANCODE_DOWN, SDL_SCANCODE_UP));
    vec2s look = glms_vec2_muladds(arrows, RADIANS_PER_SECOND * seconds, controls->look);
    vec3s move = xyz(held(SDL_SCANCODE_D, SDL_SCANCODE_A), held(SDL_SCANCODE_E, SDL_SCANCODE_Q),
                     held(SDL_SCANCODE_W, SDL_SCANCODE_S));
    if (glms_vec2_norm2(look) == 0 && glms_vec3_norm2(move) == 0)
        return;
    vec3s position = from_floats(camera->position), up = glms_normalize(from_floats(camera->up));
    vec3s ahead = glms_vec3_sub(from_floats(camera->target), position);
    vec3s right = glms_vec3_crossn(ahead, up);
    if (glms_vec3_norm2(right) == 0)
        right = glms_normalize(glms_vec3_ortho(up));
    right = glms_vec3_rotate(right, -look.x, up);
    float from_up = glm_clamp(glms_vec3_angle(ahead, up) + look.y, LEAST_POLE_ANGLE,
                              GLM_PIf - LEAST_POLE_ANGLE);
    vec3s forward = glms_vec3_rotate(up, -from_up, right);

    move = glms_vec3_scale(move, speed * seconds * (SDL_GetModState() & KMOD_SHIFT ? 4.0f : 1.0f));
    position = along(along(along(position, right, move.x), up, move.y), forward, move.z);
    glm_vec3_copy(position.raw, camera->position);
    vec3s target = along(position, forward, glms_vec3_norm(ahead));
    glm_vec3_copy(target.raw, camera->target);
}
