/* The self-test's scenes: a floor 4 m square that fills the view, under lights that point down.
 * Where a call of gobo's fails, its message becomes the stage's fault. */
#ifndef GOBO_SELFTEST_STAGE_H
#define GOBO_SELFTEST_STAGE_H

#include "common/canvas.h"
#include "common/host_gl_load.h"

#include <stdio.h>

enum { SIDE = 64, GREY_SIDE = 16, MOST_LIGHTS = 400, FAULT_BYTES = 400 };

#define PI 3.14159265f
#define FLOOR_SIDE 4.0f
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* The ways of drawing lights. */
typedef enum Route { TILES, MESHES, GRID, FORWARD_PASSES, FORWARD_GRID, ROUTES } Route;

extern const char *const ROUTE_NAMES[ROUTES];

typedef struct Stage Stage;

/* One channel of something, at a place on the floor. */
typedef float (*FloorValue)(const Stage *stage, float x, float z, int channel);

struct Stage {
    gobo_renderer *renderer;
    Canvas canvas;
    gobo_mesh plane;
    gobo_frame frame;
    gobo_light lights[MOST_LIGHTS];
    gobo_draw draws[2];
    gobo_custom_draw custom;
    GLuint program, no_vertices, texture;
    gobo_material_desc floor;
    FloorValue filter;   /* what the first light's cookie or profile lets through; or NULL */
    FloorValue expected; /* the picture: lit_floor(), another, or NULL if the check has judged */
    float level;         /* what even_level() gives */
    const char *skipped; /* why this driver cannot take the check, which is no fault */
    char fault[FAULT_BYTES];
};

typedef struct Check {
    const char *name;
    void (*build)(Stage *stage);
    int routes; /* a bit for each */
} Check;

enum { ON_TILES = 1 << TILES, ON_BOTH_PATHS = ON_TILES | 1 << FORWARD_GRID };

enum { ON_ALL = (1 << ROUTES) - 1 };

/* Each list ends with a NULL name. */
extern const Check LIGHT_CHECKS[], LOOK_CHECKS[], OPTICS_CHECKS[], HOST_CHECKS[], FAMILY_CHECKS[];
extern const Check LAYER_CHECKS[];

/* stage.c. The stage must not move once open. */
bool open_stage(Stage *stage, GlLoader get_proc_address);
void close_stage(Stage *stage);
void clear_stage(Stage *stage, Route route);
void complain(Stage *stage, const char *text); /* unless there is a fault already */
/* Whether this is desktop OpenGL, or else has an extension with that in its name. */
bool offers(const char *feature);
bool needs_floats(Stage *stage); /* gives whether the driver can draw to them, or else skips */
void replace_canvas(Stage *stage, int side, bool linear);
void look_from(Stage *stage, float height);
gobo_light *hang_light(Stage *stage, gobo_light_type type); /* 2 m up, off centre */
void add_shade(Stage *stage); /* a hidden square that casts a shadow */
/* The stage's `texture`, as a host would make one. All of its values are 0.4. */
void make_grey_texture(Stage *stage, GLenum target, GLenum format, GLenum layout);
bool draw_stage(Stage *stage);

/* floor.c. Lights point straight down. */
bool is_shaded(const Stage *stage, const gobo_light *light, float x, float z);
float cone_fade(const gobo_light *spot, float cosine);
/* Falloff x cone x the cosine at the floor. */
float reach_of(const gobo_light *light, float x, float z);
/* The share of a disc of radius 1 that lies past a line this far from its centre. */
float share_of_disc_beyond(float distance);
float lit_floor(const Stage *stage, float x, float z, int channel);
float even_level(const Stage *stage, float x, float z, int channel);
/* Reads the canvas, and complains of its worst pixel. */
void compare_with_expected(Stage *stage);

/* race.c. Milliseconds for a frame of many lights; 0 after a fault. */
double time_route(Stage *stage, Route route);

#endif
