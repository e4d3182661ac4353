/* The self-test on bare WGL or on ANGLE, with no SDL: gobo-selftest [--json] [--direct3d] */
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "common/console.h"
#include "selftest/selftest.h"
#include "selftest/windows_angle.h"

#include <share.h>
#include <stdlib.h>
#include <string.h>

typedef union Address {
    void *object;
    PROC function;
    HGLRC(WINAPI *create_context)(HDC, HGLRC, const int *);
} Address;

/* A loader as bare as a game might pass: gobo finds the functions of OpenGL 1.1 itself. */
static void *ask_wgl(const char *name)
{
    return (Address){.function = wglGetProcAddress(name)}.object;
}

static void *ask_wgl_or_system(const char *name)
{
    Address exported = {.function = GetProcAddress(GetModuleHandleA("opengl32.dll"), name)};
    return exported.object ? exported.object : ask_wgl(name);
}

static bool open_context(void)
{
    enum { MAJOR = 0x2091, MINOR = 0x2092, PROFILE = 0x9126, CORE = 1 };
    HDC surface = GetDC(CreateWindowA("STATIC", "gobo", 0, 0, 0, 64, 64, NULL, NULL, NULL, NULL));
    PIXELFORMATDESCRIPTOR format = {.nSize = sizeof format, .nVersion = 1, .cColorBits = 24};
    format.dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL;
    if (!SetPixelFormat(surface, ChoosePixelFormat(surface, &format), &format) ||
        !wglMakeCurrent(surface, wglCreateContext(surface)))
        return print_error("Windows gives no OpenGL context (error %lu)", GetLastError());
    Address modern = {ask_wgl("wglCreateContextAttribsARB")};
    const int wanted[] = {MAJOR, 3, MINOR, 3, PROFILE, CORE, 0};
    HGLRC core = modern.object ? modern.create_context(surface, NULL, wanted) : NULL;
    if (core)
        wglMakeCurrent(surface, core);
    return load_host_gl_from(API_GL, ask_wgl_or_system);
}

/* Windows names files in UTF-16, and gobo takes UTF-8. */
static const char *load_through_foreign_name(void)
{
    static const unsigned char TGA[] = {0, 0, 2, [12] = 1, 0, 1, 0, 24, 0, 30, 20, 10};
    wchar_t wide[MAX_PATH + 16];
    char path[4 * (MAX_PATH + 16)];
    DWORD length = GetTempPathW(MAX_PATH, wide);
    memcpy(wide + length, L"g\u00f6bo-\u5149.tga", sizeof L"g\u00f6bo-\u5149.tga");
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, sizeof path, NULL, NULL);
    FILE *file = _wfsopen(wide, L"wb", _SH_DENYNO);
    if (!file)
        return "the folder for temporary files cannot be written";
    fwrite(TGA, 1, sizeof TGA, file);
    fclose(file);
    gobo_image image;
    bool right = !gobo_load_image(NULL, path, &image) && *(const uint8_t *)image.pixels == 10;
    gobo_free_image(NULL, &image);
    DeleteFileW(wide);
    return right ? NULL : "the image was not read";
}

static const SelfTest *running;

/* A driver that crashes would otherwise take the results with it, and wait for a debugger. */
static LONG WINAPI report_crash(EXCEPTION_POINTERS *crash)
{
    print_selftest(running, false, stdout);
    print_error("the check after the last of these crashed, with exception 0x%lx",
                crash->ExceptionRecord->ExceptionCode);
    fflush(NULL);
    return EXCEPTION_EXECUTE_HANDLER;
}

int main(int count, char **words)
{
    bool json = false, direct3d = false;
    for (int i = 1; i < count; i++) {
        json |= strcmp(words[i], "--json") == 0;
        direct3d |= strcmp(words[i], "--direct3d") == 0;
    }
    if (count > 1 + json + direct3d) {
        print_error("usage: gobo-selftest [--json] [--direct3d]");
        return EXIT_USAGE;
    }
    bool opened = direct3d ? open_angle_context() : open_context();
    SelfTest *test = opened ? start_selftest(direct3d ? ask_angle : ask_wgl) : NULL;
    if (!test)
        return EXIT_FAILURE;
    running = test;
    SetUnhandledExceptionFilter(report_crash);
    add_result(test, "a file name that is not ASCII", load_through_foreign_name());
    while (step_selftest(test))
        continue;
    bool passed = print_selftest(test, json, stdout);
    end_selftest(test);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
