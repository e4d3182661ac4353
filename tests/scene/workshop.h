/* A renderer in the fixture folder, for tests that load scenes and look at them. */
#ifndef GOBO_TESTS_WORKSHOP_H
#define GOBO_TESTS_WORKSHOP_H

#include "common/context.h"
#include "fixtures.h"
#include "test_hooks.h"

#include <gobo/scene.h>

typedef struct Workshop {
    HiddenContext context;
    TestHooks log;
    gobo_renderer *renderer;
    gobo_scene *scene; /* the last one that was loaded */
} Workshop;

extern Workshop workshop;

/* For cmocka_run_group_tests(). */
int open_workshop(void **state);
int close_workshop(void **state);

/* Each replaces the workshop's scene, and clears the log first. */
gobo_result try_file(const char *path);
gobo_result try_scene(const char *json);
/* These must succeed, and give the frame of a square picture. */
gobo_frame load_file(const char *path);
gobo_frame load_scene(const char *json);
gobo_frame load_gltf(GltfParts parts); /* bare */

/* Renders the square from -1 to 1 in XY, seen from +Z, and gives the linear colour at (x, y). */
const float *color_at(gobo_frame frame, gobo_debug_view view, float x, float y);
const float *top_left(gobo_frame frame); /* the albedo in the middle of that quarter */

/* For fail_each_allocation(): loads a file with every option on. */
gobo_result load_with_hooks(const gobo_hooks *hooks, void *path);

#define assert_vector(vector, x, y, z, tolerance)                                                  \
    do {                                                                                           \
        const float *actual = (vector);                                                            \
        assert_near(actual[0], x, tolerance);                                                      \
        assert_near(actual[1], y, tolerance);                                                      \
        assert_near(actual[2], z, tolerance);                                                      \
    } while (0)

void assert_upright_quadrants(gobo_frame frame); /* the albedo there is quadrants.png */
void assert_one_warning(const char *text);

#endif
