/* What the manual's snippets may use without declaring it. They may also declare these anew. */
#include "host_gl.h"

#include <SDL.h>
#include <gobo/scene.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern SDL_Window *window;
extern int width, height;
extern GLuint framebuffer, texture, program;

extern gobo_renderer *renderer;
extern gobo_frame frame;
extern gobo_camera camera;
extern gobo_light light, *lights;
extern gobo_draw draw, *draws;
extern size_t light_count, draw_count;
extern gobo_mesh mesh;
extern gobo_material material;
