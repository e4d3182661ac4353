#include "command/devices.h"

#include "common/console.h"
#include "common/overrides.h"

#include <stdio.h>

#if defined(_WIN32) || defined(__APPLE__)

bool list_devices(GraphicsApi api)
{
    (void)api;
    return print_error("--device: this system has no EGL devices");
}

bool open_device(int device, GraphicsApi api, HiddenContext *context)
{
    return device == UNSET ? open_hidden_context(api, false, context) : list_devices(api);
}

#else

#include <glob.h>

/* Counts the devices as SDL's offscreen driver numbers them. The EGL library stays loaded, as SDL's
 * own copy does. */
static int count_devices(void)
{
    union {
        void *address;
        void *(*get_proc_address)(const char *name);
        unsigned (*query_devices)(int32_t capacity, void **devices, int32_t *count);
    } function = {SDL_LoadObject("libEGL.so.1")};
    if (function.address)
        function.address = SDL_LoadFunction(function.address, "eglGetProcAddress");
    if (function.address)
        function.address = function.get_proc_address("eglQueryDevicesEXT");
    int32_t count = 0;
    return function.address && function.query_devices(0, NULL, &count) ? count : 0;
}

static bool open_numbered(int device, GraphicsApi api, HiddenContext *context)
{
    char number[16];
    snprintf(number, sizeof number, "%d", device);
    SDL_SetHintWithPriority("SDL_HINT_EGL_DEVICE", number, SDL_HINT_OVERRIDE);
    return open_hidden_context(api, false, context);
}

bool list_devices(GraphicsApi api)
{
    int count = count_devices();
    for (int device = 0; device < count; device++) {
        HiddenContext context;
        SDL_QuitSubSystem(SDL_INIT_VIDEO); /* SDL chooses its device as it loads EGL */
        if (open_numbered(device, api, &context))
            printf("%d: %s, %s\n", device, (const char *)glGetString(GL_RENDERER),
                   (const char *)glGetString(GL_VERSION));
        else
            printf("%d: gives no context\n", device);
        close_hidden_context(&context);
    }
    return count > 0 || print_error("--device: EGL lists no device");
}

static bool is_software(const char *renderer)
{
    return SDL_strstr(renderer, "llvmpipe") || SDL_strstr(renderer, "softpipe") ||
           SDL_strstr(renderer, "SwiftShader");
}

static bool was_software_asked_for(void)
{
    return SDL_getenv("LIBGL_ALWAYS_SOFTWARE") || SDL_getenv("GALLIUM_DRIVER") ||
           SDL_GetHint("SDL_HINT_EGL_DEVICE");
}

/* Gives a file that shows a GPU or its driver, or NULL. NVIDIA's lists no EGL device when it cannot
 * start, so EGL cannot be asked. */
static const char *find_gpu_driver(void)
{
    static const char *const FILES[] = {"/dev/dri/renderD*", "/dev/nvidiactl", "/dev/dxg",
                                        "/usr/share/glvnd/egl_vendor.d/*nvidia*"};
    static const char NVIDIA_LIBRARY[] = "libEGL_nvidia.so.0";
    for (size_t i = 0; i < SDL_arraysize(FILES); i++) {
        glob_t matches;
        bool found = glob(FILES[i], 0, NULL, &matches) == 0;
        globfree(&matches);
        if (found)
            return FILES[i];
    }
    return SDL_LoadObject(NVIDIA_LIBRARY) ? NVIDIA_LIBRARY : NULL;
}

static void report_fallback(void)
{
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    const char *driver =
        is_software(renderer) && !was_software_asked_for() ? find_gpu_driver() : NULL;
    if (driver)
        fprintf(stderr,
                "gobo: drawing in software, on %s, though this machine has a GPU's driver (%s); "
                "see gobo --device list\n",
                renderer, driver);
}

bool open_device(int device, GraphicsApi api, HiddenContext *context)
{
    if (device != UNSET)
        return device < count_devices()
                   ? open_numbered(device, api, context)
                   : print_error("--device: there is no device %d; see gobo --device list", device);
    if (!open_hidden_context(api, false, context))
        return false;
    report_fallback();
    return true;
}

#endif
