/* The part that a game plays: its own shaders, textures and framebuffers. */
#ifndef GOBO_TESTS_HOST_H
#define GOBO_TESTS_HOST_H

#include "fixture.h"

/* `include` goes between the fragment shader's #version line and its code. */
GLuint host_program(const char *vertex, const char *include, const char *fragment);
/* The same, left unattached. */
GLuint link_host_program(const char *vertex_include, const char *vertex, const char *include,
                         const char *fragment);
/* Covers the bound viewport at a window depth. Its fragment shader writes `color`. */
GLuint fullscreen_program(const char *include, const char *fragment);
void draw_fullscreen(GLuint program, float depth);

/* An RGBA8 image's rows in GL's order, with no mip levels and GL's default filters. */
GLuint host_texture(const gobo_image *image);
GLuint host_cube(const gobo_image *face); /* likewise, on every face */

/* Adds a renderbuffer to the bound framebuffer. */
GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height);

gobo_custom_draw *add_custom(gobo_stage stage, void (*draw)(const gobo_draw_context *, void *),
                             void *user);

/* A plane that the reference knows as a solid, and the library as a custom draw. */
typedef struct HostPlane {
    Solid *solid;
    GLuint program, vertex_array;
    int colour_draws, shadow_draws;
    void (*beforehand)(void); /* optional: runs at its start */
    void (*afterwards)(void); /* optional: runs at the end of the callback */
    gobo_custom_draw *custom;
} HostPlane;

/* Its fragment shader has `surface`, `alpha` and `position`, and then this ending. */
extern const char PLANE_VERTEX[];
const char *plane_fragment(const char *ending);
#define WRITE_LIT "gobo_write_light(gobo_light_surface(surface, position), alpha, position);"

/* The host draws this solid, and gobo none from it on. */
void stage_host_plane(HostPlane *plane, Solid *solid, gobo_stage stage, const char *ending);
/* Links its program again, with a #define before the include. */
void define_for_host_plane(HostPlane *plane, const char *name, const char *ending);
void add_host_plane(HostPlane *plane, Vec position, Vec size); /* into the G-buffer */
void bound_host_plane(HostPlane *plane);                       /* which is otherwise everywhere */
/* A floor that casts no shadow, drawn in a stage. */
void add_host_floor(HostPlane *plane, gobo_stage stage, const char *ending);
void delete_host_plane(HostPlane *plane);

/* After add_everything(), so that every pass runs: a plane in each stage, fog and smoke. */
enum { HOST_STAGES = GOBO_STAGE_HDR + 1 };
void add_every_stage(HostPlane planes[HOST_STAGES]);
void delete_every_stage(HostPlane planes[HOST_STAGES]);
void forgive_forward_decals(void); /* takes their warning out of the log */

#endif
