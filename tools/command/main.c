#include "command/devices.h"
#include "command/studio.h"
#include "common/console.h"
#include "selftest/selftest.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static bool run_render(Studio *studio)
{
    gobo_frame frame;
    return load_scene_frame(studio, &frame) && render_picture(studio, &frame);
}

static bool run_selftest(const Options *options)
{
    HiddenContext context;
    if (!open_device(options->device, (GraphicsApi)options->api, &context))
        return false;
    SelfTest *test = start_selftest(SDL_GL_GetProcAddress);
    while (test && step_selftest(test))
        continue;
    bool passed = test ? print_selftest(test, options->json, stdout) : print_error("out of memory");
    end_selftest(test);
    close_hidden_context(&context);
    return passed;
}

static bool run_verb(const Options *options)
{
    static bool (*const verbs[])(Studio *) = {
        [VERB_RENDER] = run_render,
        [VERB_BENCH] = run_bench,
        [VERB_CHECK] = run_check,
        [VERB_PREVIEW] = run_preview,
    };
    Studio studio;
    bool worked = open_studio(options, &studio) && verbs[options->verb](&studio);
    close_studio(&studio);
    return worked;
}

int main(int argc, char **argv)
{
#ifdef SIGXFSZ
    signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails, and is cleaned up */
#endif
    Options options;
    if (!parse_options(argc, argv, &options))
        return EXIT_USAGE;
    bool worked = true;
    if (options.help)
        print_help();
    else if (options.version)
        printf("gobo %s\n", gobo_version());
    else if (options.list_devices)
        worked = list_devices((GraphicsApi)options.api);
    else if (options.verb == VERB_SELFTEST)
        worked = run_selftest(&options);
    else
        worked = run_verb(&options);
    if (fflush(stdout) != 0 || ferror(stdout))
        worked = print_error("cannot write to standard output: %s", strerror(errno));
    return worked ? EXIT_SUCCESS : EXIT_FAILURE;
}
