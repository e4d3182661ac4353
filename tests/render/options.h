/* Every option of a frame, a light, a draw and a material, with a few values for each; and a small
 * show that is put together from one value of them all. */
#ifndef GOBO_TESTS_OPTIONS_H
#define GOBO_TESTS_OPTIONS_H

#include "host.h"

enum { MOST_OPTIONS = 224, MOST_VALUES = 16, CROWD = 44 };
enum { SUBJECT, OTHER_LAMP, FAR_LAMP };                  /* of the lights; the crowd follows */
enum { FLOOR = SUBJECT + 1, WALL, PANE, FAR_BOX, TWIN }; /* of the draws */

/* The options are those of the subject: one light, and one draw with its material. */
typedef struct Show {
    gobo_renderer *renderer;
    gobo_frame frame;
    gobo_light light;
    gobo_draw draw;
    gobo_material_desc material;
    gobo_map map; /* how all of the material's maps are laid on */
    gobo_camera camera;
    bool reversed, mirrored, about_origin;   /* the camera's matrices */
    bool lights_backward, draws_backward;    /* in their arrays */
    gobo_light lights[FAR_LAMP + 1 + CROWD]; /* but for the subject */
    gobo_draw draws[TWIN + 1];               /* likewise */
    struct Resource {
        char kind;
        uint64_t id;
    } resources[64];
    size_t resource_count;
} Show;

typedef struct Option {
    const char *field;
    int values;
    bool unseen; /* every value promises the same picture */
} Option;

extern const Option OPTIONS[];
extern const size_t OPTION_COUNT;

typedef struct Choice {
    uint8_t values[MOST_OPTIONS];
} Choice;

/* Choices among which each two options meet in every pair of their values. Gives how many. */
size_t cover_all_pairs(uint32_t seed, Choice **choices);
const char *describe_choice(const Choice *choice); /* the options that are not at value 0 */

/* Custom draws come from `scene`, which may have none. */
Show *open_show(void);
/* Makes new resources for the choice, and then destroys those of the last one. The card and the
 * subject's material are updated instead. */
void set_show(Show *show, const Choice *choice);
void set_field(Show *s, const char *field, int v); /* one option, in the show's structs alone */
void close_show(Show *show);

/* With its arrays and matrices filled in; they last until the next call. */
gobo_frame frame_of(const Show *show);
/* These make a resource that the next set_show() destroys. */
gobo_sky new_sky(Show *show, bool wrapped);
gobo_cookie new_cookie(Show *show, int kind);
gobo_mesh card_of(const Show *show); /* a 1 x 1 plane with every stream, two joints and a target */

#endif
