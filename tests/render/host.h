/* The part that a game plays: its own shaders, textures and framebuffers. */
#ifndef GOBO_TESTS_HOST_H
#define GOBO_TESTS_HOST_H

#include "fixture.h"

/* `include` goes between the fragment shader's #version line and its code. */
GLuint host_program(const char *vertex, const char *include, const char *fragment);
/* Covers the bound viewport at a window depth. Its fragment shader writes `color`. */
GLuint fullscreen_program(const char *include, const char *fragment);
void draw_fullscreen(GLuint program, float depth);

/* An RGBA8 image's rows in GL's order, with no mip levels and GL's default filters. */
GLuint host_texture(const gobo_image *image);

/* Adds a renderbuffer to the bound framebuffer. */
GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height);

/* A plane that the reference knows as a solid, and the library as a custom draw. */
typedef struct HostPlane {
    Solid *solid;
    GLuint program, vertex_array;
    int colour_draws, shadow_draws;
    void (*afterwards)(void); /* optional: runs at the end of the callback */
    gobo_custom_draw custom;
} HostPlane;

/* It must be the last solid, and becomes the frame's one custom draw. */
void add_host_plane(HostPlane *plane, Vec position, Vec size);
void delete_host_plane(HostPlane *plane);

#endif
