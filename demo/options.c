#include "options.h"

#include "common/bounce_cache.h"
#include "common/console.h"
#include "common/picture.h"
#include "common/thread_pool.h"
#include "controls.h"

#include <getopt.h>
#include <stdio.h>

enum { MOST_LIGHTS = 1000000, MOST_FRAMES = 1000000 };
enum { FIRST_FLAG = 256 }; /* above getopt's own codes */

typedef enum Flag {
    FLAG_SHOW,
    FLAG_LIGHTS,
    FLAG_SCENE,
    FLAG_SIZE,
    FLAG_FRAMES,
    FLAG_SCREENSHOT,
    FLAG_OVERRIDES,
    FLAG_PROGRAM_CACHE = FLAG_OVERRIDES + OVERRIDE_COUNT,
    FLAG_BOUNCE_CACHE,
    FLAG_THREADS,
    FLAG_LIGHT_COSTS,
    FLAG_NO_SHADOWS,
    FLAG_NO_IES,
    FLAG_NO_BEAMS,
    FLAG_NO_EFFECTS,
    FLAG_NO_SOFT,
    FLAG_NO_AREA,
    FLAG_PAUSED,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT
} Flag;

#define FLAG_ROW(name, value, help) {name, value, help},
static const struct {
    const char *name, *value, *help; /* with no value, it is a switch */
} FLAGS[FLAG_COUNT] = {
    {"--show", "NAME", "nave (the default), or concert: 200 moving heads in haze"},
    {"--lights", "N", "how many lights fill the show or a bare model (500)"},
    {"--scene", "FILE", "a scene file or a model in place of the nave, reloaded when saved"},
    {"--size", "WxH", "of the window and the screenshot (1280x720)"},
    {"--frames", "N", "draw N frames 1/60 s apart, print the median timers and exit"},
    {"--screenshot", "FILE", "save the last frame, with no overlay, as .png, .pfm or .hdr"},
    /* clang-format off */
    FRAME_FLAGS(FLAG_ROW) MODEL_FLAGS(FLAG_ROW)
    /* clang-format on */
    {"--program-cache", "DIR", "where compiled programs are kept (~/.cache/gobo-demo), or off"},
    {"--bounce-cache", "FILE", BOUNCE_CACHE_HELP},
    {"--threads", "N", THREADS_HELP},
    {"--light-costs", "N", "start with the N lights that cost the most listed"},
    {"--no-shadows", NULL, "start with shadows off"},
    {"--no-ies", NULL, "start with IES profiles off"},
    {"--no-beams", NULL, "start with beams off"},
    {"--no-effects", NULL, "start with the dust and the water off"},
    {"--no-soft", NULL, "start with no light having a radius"},
    {"--no-area", NULL, "start with area lights off"},
    {"--paused", NULL, "start with time stopped"},
    {"--help", NULL, "print this"},
    {"--version", NULL, "print the version"},
};

void print_help(void)
{
    puts("Usage: gobo-demo [OPTION...]\n\n"
         "Fly through a nave full of cookie lights, or a concert. With no display, it draws\n"
         "a few frames, saves a picture and prints the timers.\n\nOptions:");
    for (int i = 0; i < FLAG_COUNT; i++) {
        int used = printf("  %s %s", FLAGS[i].name, FLAGS[i].value ? FLAGS[i].value : "");
        printf("%*s%s\n", 24 - used, "", FLAGS[i].help);
    }
    print_view_names();
    puts("\nKeys:");
    for (int i = 0; i < KEY_HELP_COUNT; i++)
        printf("  %-22s%s\n", KEY_HELP[i].keys, KEY_HELP[i].action);
}

static bool set_value(Flag flag, const char *text, Options *options)
{
    const char *name = FLAGS[flag].name;
    Settings *settings = &options->settings;
    switch (flag) {
    case FLAG_SHOW:
        return parse_choice(name, text, (const char *[]){"nave", "concert", NULL}, &options->show);
    case FLAG_LIGHTS:
        return parse_integer(name, text, 0, MOST_LIGHTS, &settings->lights);
    case FLAG_SCENE:
        options->scene = text;
        return true;
    case FLAG_PROGRAM_CACHE:
        options->program_cache = text;
        return true;
    case FLAG_BOUNCE_CACHE:
        options->bounce_cache = text;
        return true;
    case FLAG_THREADS:
        return parse_integer(name, text, 1, MOST_THREADS, &options->threads);
    case FLAG_LIGHT_COSTS:
        return parse_integer(name, text, 1, MOST_LIGHTS, &options->light_costs);
    case FLAG_SIZE:
        return parse_size(name, text, &options->width, &options->height);
    case FLAG_FRAMES:
        return parse_integer(name, text, 1, MOST_FRAMES, &options->frames);
    case FLAG_SCREENSHOT:
        options->screenshot = text;
        return check_picture_path(text, &options->linear_screenshot);
    default:
        return parse_override(name, text, &settings->overrides);
    }
}

static bool set_flag(Flag flag, const char *text, Options *options)
{
    if (FLAGS[flag].value && (!text || !*text))
        return print_error("%s needs a value: %s", FLAGS[flag].name, FLAGS[flag].value);
    options->settings.shadows &= flag != FLAG_NO_SHADOWS;
    options->settings.profiles &= flag != FLAG_NO_IES;
    options->settings.beams &= flag != FLAG_NO_BEAMS;
    options->settings.effects &= flag != FLAG_NO_EFFECTS;
    options->settings.soft &= flag != FLAG_NO_SOFT;
    options->settings.area &= flag != FLAG_NO_AREA;
    options->paused |= flag == FLAG_PAUSED;
    options->help |= flag == FLAG_HELP;
    options->version |= flag == FLAG_VERSION;
    return !FLAGS[flag].value || set_value(flag, text, options);
}

/* `code` is what getopt_long() gave. */
static bool take_option(int code, char **words, Options *options)
{
    if (code >= FIRST_FLAG)
        return set_flag((Flag)(code - FIRST_FLAG), optarg, options);
    if (code == 'h')
        return set_flag(FLAG_HELP, NULL, options);
    if (code == ':')
        return set_flag((Flag)(optopt - FIRST_FLAG), NULL, options);
    if (optopt >= FIRST_FLAG)
        return print_error("%s takes no value", FLAGS[optopt - FIRST_FLAG].name);
    const char letter[] = {'-', (char)optopt, 0};
    return print_error("gobo-demo has no option %s; see gobo-demo --help",
                       optopt ? letter : words[optind - 1]);
}

bool parse_options(int count, char **words, Options *options)
{
    *options = (Options){.show = UNSET, .width = 1280, .height = 720};
    options->settings = (Settings){.lights = 500,
                                   .overrides = NO_OVERRIDES,
                                   .shadows = true,
                                   .profiles = true,
                                   .beams = true,
                                   .effects = true,
                                   .soft = true,
                                   .area = true};
    struct option known[FLAG_COUNT + 1] = {0};
    for (int i = 0; i < FLAG_COUNT; i++)
        known[i] =
            (struct option){FLAGS[i].name + 2, FLAGS[i].value ? required_argument : no_argument,
                            NULL, FIRST_FLAG + i};
    for (int code; (code = getopt_long(count, words, ":h", known, NULL)) != -1;)
        if (!take_option(code, words, options))
            return false;
    if (optind < count)
        return print_error("\"%s\" is not an option; to open a file, use --scene FILE",
                           words[optind]);
    if (options->scene && options->show != UNSET)
        return print_error("--show and --scene each say what to draw; give one of them");
    return true;
}
