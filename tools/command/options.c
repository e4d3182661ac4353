#include "command/options.h"

#include "common/bounce_cache.h"
#include "common/console.h"
#include "common/picture.h"
#include "common/thread_pool.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum { MOST_FRAMES = 100000, LONGEST_WARM_UP_MS = 600000 };

const char *const channel_names[] = {"auto", "rgb", "alpha", "rgba", "stencil", NULL};
static const char *const verb_names[] = {"render", "bench", "check", "preview", "selftest", NULL};
static const char *const api_names[] = {"gl", "gles", NULL};

typedef enum Flag {
    FLAG_OUTPUT,
    FLAG_SIZE,
    FLAG_API,
    FLAG_DEVICE,
    FLAG_THREADS,
    FLAG_BOUNCE_CACHE,
    FLAG_OVERRIDES,
    FLAG_FRAMES = FLAG_OVERRIDES + OVERRIDE_COUNT,
    FLAG_WARM_UP,
    FLAG_WALK,
    FLAG_MOVERS,
    FLAG_TORCH,
    FLAG_JSON,
    FLAG_TRACE,
    FLAG_LIGHT_COSTS,
    FLAG_LIGHT,
    FLAG_CHANNEL,
    FLAG_OPTICS,
    FLAG_COUNT = FLAG_OPTICS + OPTICS_FLAG_COUNT
} Flag;

enum {
    RENDER = 1 << VERB_RENDER,
    BENCH = 1 << VERB_BENCH,
    CHECK = 1 << VERB_CHECK,
    PREVIEW = 1 << VERB_PREVIEW,
    SELFTEST = 1 << VERB_SELFTEST,
    DRAWING = RENDER | BENCH | PREVIEW
};

#define FRAME_ROW(name, value, help) {name, value, DRAWING, help},
#define MODEL_ROW(name, value, help) {name, value, RENDER | BENCH | CHECK, help},
#define OPTICS_ROW(name, value, help) {name, value, PREVIEW, help},
static const struct {
    const char *name, *value; /* with no value, it is a switch */
    int verbs;
    const char *help;
} flags[FLAG_COUNT] = {
    {"--output", "FILE", RENDER | PREVIEW,
     "or -o. A .png, or a .pfm or .hdr with linear values before exposure"},
    {"--size", "WxH", DRAWING, "in pixels (1280x720)"},
    {"--api", "NAME", DRAWING | CHECK | SELFTEST,
     "gl (OpenGL 3.3, the default) or gles (OpenGL ES 3.0)"},
    {"--device", "N", DRAWING | CHECK | SELFTEST,
     "the EGL device that draws (the first that starts); list shows them"},
    {"--threads", "N", DRAWING, THREADS_HELP},
    {"--bounce-cache", "FILE", RENDER | BENCH, BOUNCE_CACHE_HELP},
    /* clang-format off */
    FRAME_FLAGS(FRAME_ROW) MODEL_FLAGS(MODEL_ROW)
    /* clang-format on */
    {"--frames", "N", BENCH, "bench: how many to time after the warm-up (30)"},
    {"--warm-up", "MS", BENCH, "bench: how long to draw first, while clocks rise (500)"},
    {"--walk", NULL, BENCH, "bench: the camera walks and looks about"},
    {"--movers", "N", BENCH, "bench: the scene's last N draws go round in circles"},
    {"--torch", NULL, BENCH, "bench: the camera carries a spot light with a shadow"},
    {"--json", NULL, BENCH | SELFTEST, "bench, selftest: print JSON, not a table"},
    {"--trace", "FILE", BENCH, "bench: also write a trace that Perfetto opens"},
    {"--light-costs", "N", BENCH, "bench: also list the N lights that cost the most"},
    {"--light", "NAME", PREVIEW,
     "preview: spot, directional or area (a flat cookie), or point (a cube)"},
    {"--channel", "NAME", CHECK | PREVIEW, "check, preview: auto, rgb, alpha, rgba or stencil"},
    OPTICS_FLAGS(OPTICS_ROW)};

static void print_flags(Flag first, Flag end, int width)
{
    for (Flag i = first; i < end; i++)
        printf("  %s %-*s %s\n", flags[i].name, width - (int)strlen(flags[i].name),
               flags[i].value ? flags[i].value : "", flags[i].help);
}

void print_help(void)
{
    puts("Usage: gobo render SCENE -o PICTURE [OPTION...]   draw a scene file or a model\n"
         "       gobo bench SCENE [OPTION...]               time it, pass by pass\n"
         "       gobo check FILE [OPTION...]                say how a scene, model, cookie or\n"
         "                                                  profile is read\n"
         "       gobo preview FILE -o PICTURE [OPTION...]   light a room with a cookie or profile\n"
         "       gobo selftest [OPTION...]                  check this driver, and time it\n"
         "       gobo --help | --version | --device list\n"
         "\n"
         "SCENE is a .json scene file, or a .gltf, .glb, .vrm, .obj or .fbx model.\n"
         "No display is needed.\n"
         "A model gets medium quality, shadows or a studio sky, and a measured exposure;\n"
         "--quality low shows it plainly.\n"
         "\n"
         "Options:");
    print_flags(FLAG_OUTPUT, FLAG_OPTICS, 20);
    puts("\nThe optics of preview's light:");
    print_flags(FLAG_OPTICS, FLAG_COUNT, 32);
    print_view_names();
    puts("Exit status: 0 when it worked, 1 when it failed, 2 for a wrong command line.");
}

static bool set_option(Flag flag, const char *text, Options *options)
{
    const char *name = flags[flag].name;
    switch (flag) {
    case FLAG_OUTPUT:
        options->output = text;
        return check_picture_path(text, &options->linear_output);
    case FLAG_SIZE:
        return parse_size(name, text, &options->width, &options->height);
    case FLAG_API:
        return parse_choice(name, text, api_names, &options->api);
    case FLAG_FRAMES:
        return parse_integer(name, text, 1, MOST_FRAMES, &options->frames);
    case FLAG_DEVICE:
        options->list_devices = strcmp(text, "list") == 0;
        return options->list_devices || parse_integer(name, text, 0, INT_MAX, &options->device);
    case FLAG_THREADS:
        return parse_integer(name, text, 1, MOST_THREADS, &options->threads);
    case FLAG_WARM_UP:
        return parse_integer(name, text, 0, LONGEST_WARM_UP_MS, &options->warm_up_ms);
    case FLAG_LIGHT_COSTS:
        return parse_integer(name, text, 1, INT_MAX, &options->light_costs);
    case FLAG_WALK:
        options->walk = true;
        return true;
    case FLAG_TORCH:
        options->torch = true;
        return true;
    case FLAG_MOVERS:
        return parse_integer(name, text, 0, INT_MAX, &options->movers);
    case FLAG_LIGHT:
        return parse_choice(name, text, light_names, &options->light);
    case FLAG_CHANNEL:
        return parse_choice(name, text, channel_names, &options->channel);
    case FLAG_BOUNCE_CACHE:
        options->bounce_cache = text;
        return true;
    case FLAG_TRACE:
        options->trace = text;
        return true;
    case FLAG_JSON:
        options->json = true;
        return true;
    default:
        return flag >= FLAG_OPTICS
                   ? parse_optics((OpticsFlag)(flag - FLAG_OPTICS), name, text, &options->optics)
                   : parse_override(name, text, &options->overrides);
    }
}

/* Takes "--name value" or "--name=value" from the front of `*words`, which end with NULL. */
static bool parse_flag(char ***words, Options *options)
{
    const char *word = *(*words)++;
    if (strcmp(word, "-o") == 0)
        word = flags[FLAG_OUTPUT].name;
    size_t length = strcspn(word, "=");
    int flag = 0;
    while (flag < FLAG_COUNT &&
           (strlen(flags[flag].name) != length || strncmp(flags[flag].name, word, length) != 0))
        flag++;
    if (flag == FLAG_COUNT || !(flags[flag].verbs & 1 << options->verb))
        return print_error("gobo %s has no option %.*s; see gobo --help", verb_names[options->verb],
                           (int)length, word);
    const char *value = word[length] ? word + length + 1 : NULL;
    if (!flags[flag].value)
        return value ? print_error("%s takes no value", flags[flag].name)
                     : set_option((Flag)flag, "", options);
    if (!value && **words)
        value = *(*words)++;
    if (!value || !*value)
        return print_error("%s needs a value: %s", flags[flag].name, flags[flag].value);
    return set_option((Flag)flag, value, options);
}

static bool parse_arguments(char **words, Options *options)
{
    const char *verb = verb_names[options->verb];
    while (*words)
        if (words[0][0] == '-') {
            if (!parse_flag(&words, options))
                return false;
        } else if (options->verb == VERB_SELFTEST) {
            return print_error("gobo selftest takes no file, and was given \"%s\"", *words);
        } else if (options->input) {
            return print_error("gobo %s takes one file, and was given \"%s\" and \"%s\"", verb,
                               options->input, *words);
        } else {
            options->input = *words++;
        }
    if (options->list_devices)
        return true;
    if (!options->input && options->verb != VERB_SELFTEST)
        return print_error("gobo %s needs a file to read; see gobo --help", verb);
    if (!options->output && flags[FLAG_OUTPUT].verbs & 1 << options->verb)
        return print_error("gobo %s needs a picture to write: -o FILE", verb);
    return true;
}

bool parse_options(int count, char **words, Options *options)
{
    *options = (Options){.width = 1280,
                         .height = 720,
                         .frames = 30,
                         .warm_up_ms = 500,
                         .light = UNSET,
                         .device = UNSET};
    options->overrides = NO_OVERRIDES;
    options->optics.light = gobo_default_light(GOBO_LIGHT_SPOT);
    for (int i = 1; i < count; i++) {
        options->help |= strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0;
        options->version |= strcmp(words[i], "--version") == 0;
    }
    if (options->help || options->version)
        return true;
    if (count >= 2 && strncmp(words[1], "--device", strlen("--device")) == 0) {
        options->verb = VERB_SELFTEST; /* which takes --api too, and no file */
        return parse_arguments(words + 1, options) &&
               (options->list_devices ||
                print_error("--device N goes after what to do; see gobo --help"));
    }
    if (count < 2)
        return print_error(
            "say what to do: render, bench, check, preview or selftest; see gobo --help");
    int verb;
    if (!parse_choice("gobo", words[1], verb_names, &verb))
        return false;
    options->verb = (Verb)verb;
    return parse_arguments(words + 2, options);
}
