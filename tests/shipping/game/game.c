/* Somebody else's game, with its own context, glad and stb_image. It projects a cookie of four
 * colours on a wall, and exits with 0 when the pixels are those worked out here. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <gobo/gobo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host_gl.h" /* after EGL, which needs more of khrplatform.h than glad's copy has */

#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#include <stb_image.h>

enum { SIDE = 64, INSET = 8 };

/* A TGA file's header, then its 2 x 2 pixels as BGR: red, green; blue, yellow. */
static const unsigned char COOKIE_FILE[] = {0,   0, 2,   0, 0,   0, 0,  0,  0,   0,
                                            0,   0, 2,   0, 2,   0, 24, 32, 0,   0,
                                            255, 0, 255, 0, 255, 0, 0,  0,  255, 255};

static void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "the game failed at %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static void *get_proc_address(const char *name)
{
    GLADapiproc function = eglGetProcAddress(name);
    void *address;
    memcpy(&address, &function, sizeof address);
    return address;
}

static void open_context(void)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API), "starting EGL");
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    require(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) &&
                gladLoadGL(eglGetProcAddress),
            "creating a context");
}

static GLuint create_framebuffer(void)
{
    GLuint color, framebuffer;
    glGenRenderbuffers(1, &color);
    glBindRenderbuffer(GL_RENDERBUFFER, color);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, SIDE, SIDE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    return framebuffer;
}

/* The light sits at the camera, and its picture fills the view. */
static void draw(gobo_renderer *renderer, const gobo_image *cookie, const gobo_camera *camera)
{
    gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
    light.inner_angle = light.outer_angle = camera->fov / 2;
    light.aspect = 1;
    light.falloff = GOBO_FALLOFF_NONE;
    require(!gobo_create_cookie(renderer, cookie, 1, NULL, &light.cookie), "the cookie");

    gobo_draw wall = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    gobo_material_desc matte = gobo_default_material_desc();
    matte.gloss = 0;
    require(!gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &wall.mesh), "the mesh");
    require(!gobo_create_material(renderer, &matte, &wall.material), "the material");
    wall.transform[0] = wall.transform[5] = 10;
    wall.transform[14] = -3;

    gobo_frame frame = gobo_default_frame(SIDE, SIDE);
    frame.target.framebuffer = create_framebuffer();
    frame.target.linear = true;
    frame.shading = GOBO_SHADING_PHONG;
    frame.lights = &light, frame.light_count = 1;
    frame.draws = &wall, frame.draw_count = 1;
    require(!gobo_set_camera(&frame, camera) && !gobo_render(renderer, &frame), "rendering");
}

/* Near each corner, the wall shows one texel times the cosine of the light's slant. */
static void check_pixels(const unsigned char *texels, const gobo_camera *camera)
{
    float slope = (1 - (2 * INSET + 1.0f) / SIDE) * tanf(camera->fov / 2);
    float cosine = 1 / sqrtf(1 + 2 * slope * slope);
    for (int corner = 0; corner < 4; corner++) {
        float pixel[4];
        glReadPixels(corner % 2 ? SIDE - 1 - INSET : INSET, corner / 2 ? INSET : SIDE - 1 - INSET,
                     1, 1, GL_RGBA, GL_FLOAT, pixel);
        for (int channel = 0; channel < 3; channel++) {
            float expected = texels[4 * corner + channel] ? cosine : 0;
            printf("corner %d: %.3f, expected %.3f\n", corner, pixel[channel], expected);
            require(fabsf(pixel[channel] - expected) < 0.01f, "that pixel");
        }
    }
}

int main(void)
{
    int width, height;
    unsigned char *texels =
        stbi_load_from_memory(COOKIE_FILE, sizeof COOKIE_FILE, &width, &height, NULL, 4);
    require(texels && texels[0] == 255, "its own stb_image");
    gobo_image cookie;
    require(!gobo_decode_image(NULL, COOKIE_FILE, sizeof COOKIE_FILE, "cookie", &cookie),
            "gobo's stb_image");

    open_context();
    gobo_renderer *renderer;
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = get_proc_address;
    require(!gobo_create_renderer(&desc, &renderer), "creating the renderer");
    gobo_camera camera = gobo_default_camera();
    draw(renderer, &cookie, &camera);
    check_pixels(texels, &camera);

    gobo_destroy_renderer(renderer);
    gobo_free_image(NULL, &cookie);
    stbi_image_free(texels);
    return 0;
}
