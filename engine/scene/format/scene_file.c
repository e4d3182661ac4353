#include "scene/format/scene_file.h"

#include "scene/format/air.h"
#include "scene/format/lights.h"
#include "scene/format/objects.h"
#include "scene/format/probes.h"
#include "scene/format/stage.h"
#include "scene/load/assets.h"
#include "scene/load/fields.h"
#include "scene/load/json.h"

#include <string.h>

enum { FORMAT_VERSION = 1 };

static const Limits sky_intensity = {0, 1e9f, "from 0 to 1e9"};
static const Limits up_to_a_million = {0, 1e6f, "from 0 to 1e6"};
static const Limits penumbra_taps = {6, 768, "from 6 to 768"};
static const Limits mirror_depth = {0, GOBO_MAX_MIRROR_DEPTH, "from 0 to 4"};
static const Limits anisotropy = {-0.95f, 0.95f, "from -0.95 to 0.95"};
static const Limits render_scale = {0.5f, 1, "from 0.5 to 1"};
static const Limits any_turn = {-1e9f, 1e9f, "of degrees from -1e9 to 1e9"};

#define FRAME(member) MEMBER(gobo_frame, member)
static const Field scene_fields[] = {
    {"version", .kind = FIELD_OTHER},
    {"camera", .kind = FIELD_OTHER},
    {"objects", .kind = FIELD_OTHER},
    {"lights", .kind = FIELD_OTHER},
    {"fog", .kind = FIELD_OTHER},
    {"sky", .kind = FIELD_OTHER},
    {"sky_rotation", FIELD_DEGREES, FRAME(sky_rotation), &any_turn},
    {"sky_intensity", FIELD_NUMBERS, FRAME(sky_intensity), &sky_intensity},
    {"hide_sky", FIELD_FLAG, FRAME(hide_sky)},
    {"quality", .kind = FIELD_OTHER},
    {"reflections", FIELD_FLAG, FRAME(reflections)},
    {"scene_reflections", FIELD_FLAG, FRAME(scene_reflections)},
    {"reflection_probes", .kind = FIELD_OTHER},
    {"mirror_depth", FIELD_INTEGER, FRAME(mirror_depth), &mirror_depth},
    {"bounce_light", FIELD_FLAG, FRAME(bounce_light)},
    {"bounce_spacing", FIELD_NUMBERS, FRAME(bounce_spacing), &up_to_a_million},
    {"ambient_occlusion", FIELD_NUMBERS, FRAME(ambient_occlusion), &up_to_a_million},
    {"anti_aliasing", FIELD_CHOICE, FRAME(anti_aliasing),
     NAMES("none", "edges", "supersample", "temporal")},
    {"shading", FIELD_CHOICE, FRAME(shading), NAMES("pbr", "phong", "blinn")},
    {"path", FIELD_CHOICE, FRAME(path), NAMES("deferred", "forward")},
    {"pixel_lights", .kind = FIELD_OTHER},
    {"cookie_filter", FIELD_CHOICE, FRAME(cookie_filter), NAMES("mipmap", "linear")},
    {"light_geometry", FIELD_CHOICE, FRAME(light_geometry), NAMES("tiles", "meshes", "grid")},
    {"ambient", FIELD_NUMBERS, FRAME(ambient), &gobo__amount},
    {"background", FIELD_NUMBERS, FRAME(background), &gobo__amount},
    {"haze", FIELD_NUMBERS, FRAME(haze), &gobo__amount},
    {"haze_anisotropy", FIELD_NUMBERS, FRAME(haze_anisotropy), &anisotropy},
    {"haze_height", .kind = FIELD_OTHER},
    {"haze_volumes", .kind = FIELD_OTHER},
    {"haze_noise", .kind = FIELD_OTHER},
    {"haze_absorbs", FIELD_FLAG, FRAME(haze_absorbs)},
    {"beam_quality", FIELD_CHOICE, FRAME(beam_quality), NAMES("low", "medium", "high")},
    {"shadow_distance", FIELD_NUMBERS, FRAME(shadow_distance), &gobo__positive},
    {"penumbra_taps", FIELD_INTEGER, FRAME(penumbra_taps), &penumbra_taps},
    {"exposure", .kind = FIELD_OTHER},
    {"tone_map", FIELD_CHOICE, FRAME(tone_map), NAMES("neutral", "aces", "none", "agx")},
    {"render_scale", FIELD_NUMBERS, FRAME(render_scale), &render_scale},
    {"bloom", FIELD_NUMBERS, FRAME(bloom), &gobo__fraction},
    {"multiscatter", FIELD_FLAG, FRAME(multiscatter)},
    {"refraction", FIELD_FLAG, FRAME(refraction)},
    {0},
};

#define CAMERA(member) MEMBER(gobo_camera, member)
static const Limits field_of_view = {0.01f, 179, "of degrees from 0.01 to 179"};
static const Field camera_fields[] = {
    {"position", FIELD_NUMBERS, CAMERA(position), &gobo__any},
    {"target", FIELD_NUMBERS, CAMERA(target), &gobo__any},
    {"up", FIELD_NUMBERS, CAMERA(up), &gobo__any},
    {"fov", FIELD_DEGREES, CAMERA(fov), &field_of_view},
    {"near", FIELD_NUMBERS, CAMERA(near_plane), &gobo__any},
    {"far", FIELD_NUMBERS, CAMERA(far_plane), &gobo__not_negative},
    {"ortho_height", FIELD_NUMBERS, CAMERA(ortho_height), &gobo__positive},
    {0},
};

/* Read first, since a later version may have keys that this one would call misspelt. */
static bool check_version(const Place *root)
{
    Place version = gobo__member(root, "version");
    size_t number = FORMAT_VERSION;
    if (!gobo__read_integer(version, 1, UINT16_MAX, &number))
        return false;
    if (number > FORMAT_VERSION)
        return REFUSE(&version, GOBO_ERROR_UNSUPPORTED,
                      "the scene is version %zu, and gobo %s reads version %d", number,
                      gobo_version(), FORMAT_VERSION);
    return true;
}

static bool check_camera(const Place *value, const gobo_camera *camera)
{
    Place near_plane = gobo__member(value, "near");
    if (camera->ortho_height == 0 && !(camera->near_plane > 0))
        return EXPECTED(&near_plane, "a number above 0, for a perspective camera");
    if (camera->far_plane <= camera->near_plane)
        return REJECT(value, "\"far\" must be more than \"near\"");
    if (glms_vec3_eqv(vec3_of(camera->position), vec3_of(camera->target)))
        return REJECT(value, "\"position\" and \"target\" are the same point");
    if (glms_vec3_eq(vec3_of(camera->up), 0))
        return REJECT(value, "\"up\" has no length");
    return gobo__makes_view(camera) ||
           REJECT(value, "its values are too large or too small to make a view");
}

/* The camera is read after the objects, whose bounds decide what the file leaves out. */
static bool read_camera(Place value)
{
    gobo_scene *scene = value.loader->scene;
    gobo_camera *camera = &scene->camera;
    if (!gobo__read_fields(&value, camera_fields, camera))
        return false;
    if (!json_object_get(value.json, "position")) {
        gobo__frame_bounds(scene->bounds, 1, camera);
        scene->framed = !value.json;
    } else if (scene->draws.count > 0) {
        vec3_store(box_centre(scene->bounds), camera->target);
    }
    /* What the file says wins over what was worked out. */
    return gobo__read_fields(&value, camera_fields, camera) && check_camera(&value, camera);
}

static bool read_pixel_lights(Place value, int *pixel_lights)
{
    size_t count = (size_t)*pixel_lights;
    if (json_is_string(value.json) &&
        !gobo__same_ignoring_case(json_string_value(value.json), "all"))
        return EXPECTED(&value, "a whole number, or \"all\"");
    if (json_is_string(value.json))
        count = GOBO_ALL_LIGHTS;
    else if (!gobo__read_integer(value, 0, GOBO_MAX_SCENE_LIGHTS, &count))
        return false;
    *pixel_lights = (int)count;
    return true;
}

static bool read_exposure(Place value, gobo_scene *scene)
{
    scene->measured_exposure = json_is_string(value.json);
    if (!scene->measured_exposure)
        return gobo__read_numbers(value, &gobo__amount, &scene->settings.exposure, 1);
    return gobo__same_ignoring_case(json_string_value(value.json), "auto") ||
           EXPECTED(&value, "a number, or \"auto\"");
}

/* The quality is read before the keys that it stands for, so that they win. */
static bool read_quality(Place value, gobo_frame *settings)
{
    int quality = GOBO_QUALITY_LOW;
    return gobo__read_choice(value, (const char *const[]){"low", "medium", "high", "ultra", NULL},
                             &quality) &&
           !gobo_set_quality(settings, (gobo_quality)quality);
}

static bool read_each(Place list, bool (*read_one)(const Place *))
{
    bool read = gobo__check_list(&list);
    for (size_t i = 0; read && i < json_array_size(list.json); i++) {
        Place element = gobo__element(&list, i);
        read = read_one(&element);
    }
    return read;
}

static bool read_scene(const Place *root)
{
    gobo_frame *settings = &root->loader->scene->settings;
    Place sky = gobo__member(root, "sky");
    return check_version(root) && read_quality(gobo__member(root, "quality"), settings) &&
           gobo__read_fields(root, scene_fields, settings) &&
           read_pixel_lights(gobo__member(root, "pixel_lights"), &settings->pixel_lights) &&
           read_exposure(gobo__member(root, "exposure"), root->loader->scene) &&
           gobo__read_air(root) &&
           gobo__read_reflection_probes(gobo__member(root, "reflection_probes")) &&
           read_each(gobo__member(root, "lights"), gobo__read_light) &&
           read_each(gobo__member(root, "objects"), gobo__read_object) &&
           read_camera(gobo__member(root, "camera")) &&
           (!sky.json || gobo__share_sky(&sky, &settings->sky));
}

static bool starts_unicode_escape(const char *at)
{
    bool escape = at[1] == 'u';
    for (int i = 2; escape && i < 6; i++)
        escape = at[i] && strchr("0123456789abcdefABCDEF", at[i]);
    return escape;
}

/* A path pasted from Windows has single backslashes. No value holds a tab or a line end, so the
 * one in "cookies\tree.png" can only be a separator. */
static void turn_lone_backslashes(char *text)
{
    for (char *at = text; (at = strchr(at, '\\')); at++)
        if (at[1] == '\\' || at[1] == '"' || at[1] == '/')
            at++;
        else if (!starts_unicode_escape(at))
            *at = '/';
}

static bool check_kind(const Place *file, const char *text)
{
    return gobo__has_extension(file->file, ".json") || text[strspn(text, " \t\n")] == '{' ||
           REJECT(file, "not a JSON scene file, nor a .gltf, .glb, .vrm, .obj or .fbx model");
}

bool gobo__read_scene_file(const Place *caller, Path *path)
{
    Bytes text;
    bool guessed = false;
    if (!gobo__load_text(caller, path, GOBO_MAX_SCENE_BYTES, &text, &guessed))
        return false;
    Place root = gobo__file_place(caller, path->text);
    bool read = gobo__tidy_json(&root, text.data) && check_kind(&root, text.data);
    turn_lone_backslashes(text.data);
    read = read && gobo__parse_json(&root, text, JSON_REJECT_DUPLICATES);
    if (read && guessed)
        WARN(&root, GOBO_ERROR_FORMAT, "not UTF-8, so its names are read as Windows-1252");
    read = read && read_scene(&root);
    json_decref(root.json);
    gobo__release(caller->loader->hooks, text.data);
    return read;
}
