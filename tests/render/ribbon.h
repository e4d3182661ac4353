/* A mesh to pose: a ribbon 1 m wide and 2 m tall that faces +Z, with a joint for each row. */
#ifndef GOBO_TESTS_RIBBON_H
#define GOBO_TESTS_RIBBON_H

#include "fixture.h"

enum { COLUMNS = 6, ROWS = 300, VERTICES = COLUMNS * ROWS, JOINTS = ROWS, TARGETS = 2 };

typedef struct Figure {
    float positions[VERTICES][3], normals[VERTICES][3], tangents[VERTICES][4], uvs[VERTICES][2];
} Figure;

typedef struct Stance {
    float joints[JOINTS][16], weights[TARGETS];
} Stance;

/* describe_posable() fills these in, and points at them. */
extern Figure ribbon;
extern uint16_t indices[6 * VERTICES], joints[VERTICES][4];
extern float weights[VERTICES][4], offsets[TARGETS][VERTICES][3];
extern gobo_morph_target targets[TARGETS];

gobo_mesh_desc describe(const Figure *figure); /* with no skin or targets */
gobo_mesh_desc describe_posable(void);         /* its weights sum to 2 */
/* Twisted about the vertical, and leaning further the higher it is. */
Stance *stance_of(double bend);
void take_stance(gobo_draw *draw, const Stance *stance);
Figure *posed_on_the_cpu(const Stance *stance);

#endif
