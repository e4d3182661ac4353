#include "ribbon.h"

Figure ribbon;
uint16_t indices[6 * VERTICES], joints[VERTICES][4];
float weights[VERTICES][4], offsets[TARGETS][VERTICES][3];
gobo_morph_target targets[TARGETS];

gobo_mesh_desc describe(const Figure *figure)
{
    static const int QUAD[] = {0, 1, COLUMNS, 1, COLUMNS + 1, COLUMNS};
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = VERTICES;
    desc.positions.data = figure->positions[0], desc.normals.data = figure->normals[0];
    desc.tangents.data = figure->tangents[0], desc.uvs[0].data = figure->uvs[0];
    desc.indices = indices, desc.index_size = sizeof *indices;
    for (int i = 0; i < VERTICES - COLUMNS; i++)
        for (size_t k = 0; (i + 1) % COLUMNS && k < COUNT(QUAD); k++)
            indices[desc.index_count++] = (uint16_t)(i + QUAD[k]);
    return desc;
}

gobo_mesh_desc describe_posable(void)
{
    for (int i = 0; i < VERTICES; i++) {
        int row = i / COLUMNS;
        double u = (double)(i % COLUMNS) / (COLUMNS - 1), v = (double)row / (ROWS - 1);
        store(ribbon.positions[i], vec(u - 0.5, 2 * v, 0));
        store(ribbon.normals[i], vec(0, 0, 1));
        memcpy(ribbon.tangents[i], (float[]){1, 0, 0, 1}, sizeof *ribbon.tangents);
        ribbon.uvs[i][0] = (float)u, ribbon.uvs[i][1] = (float)v;
        for (int k = 0; k < 4; k++) {
            joints[i][k] = (uint16_t)(row > 9 * k ? row - 9 * k : 0);
            weights[i][k] = (float[]){0.2f, 0.9f, 0.4f, 0.5f}[k];
        }
        store(offsets[0][i], vec(v * (u - 0.5), 0, 0.4 * u));
        store(offsets[1][i], vec(0.5 * v, 0.3 * u, 0));
    }
    targets[0].positions.data = targets[1].normals.data = targets[1].tangents.data = offsets[0];
    targets[1].positions.data = offsets[1];
    gobo_mesh_desc desc = describe(&ribbon);
    desc.joints = (gobo_typed_stream){joints, 0, GOBO_UINT16};
    desc.weights.data = weights;
    desc.morph_targets = targets, desc.morph_target_count = TARGETS;
    return desc;
}

Stance *stance_of(double bend)
{
    Stance *stance = scratch(sizeof *stance);
    for (int i = 0; i < JOINTS; i++) {
        double amount = bend * i / JOINTS;
        float *matrix = stance->joints[i];
        store(matrix, vec(cos(amount), 0, -sin(amount)));
        store(matrix + 8, vec(sin(amount), 0, cos(amount)));
        store(matrix + 12, vec(amount * amount, 0, 0.3 * amount));
        matrix[5] = matrix[15] = 1;
    }
    stance->weights[0] = (float)bend, stance->weights[1] = -0.7f;
    return stance;
}

void take_stance(gobo_draw *draw, const Stance *stance)
{
    draw->joints = stance->joints[0], draw->joint_count = JOINTS;
    draw->morph_weights = stance->weights, draw->morph_weight_count = TARGETS;
}

static Vec skinned(const Stance *stance, int vertex, Vec value, double w)
{
    Vec sum = grey(0);
    for (int k = 0; k < 4; k++)
        for (size_t axis = 0; axis < 4; axis++)
            sum = along(sum, load(stance->joints[joints[vertex][k]] + 4 * axis),
                        weights[vertex][k] / 2 * (axis < 3 ? part(value, (int)axis) : w));
    return sum;
}

Figure *posed_on_the_cpu(const Stance *stance)
{
    Figure *figure = memcpy(scratch(sizeof ribbon), &ribbon, sizeof ribbon);
    for (int i = 0; i < VERTICES; i++) {
        Vec position = load(ribbon.positions[i]),
            bend = scale(load(offsets[0][i]), stance->weights[1]);
        for (int k = 0; k < TARGETS; k++)
            position = along(position, load(offsets[k][i]), stance->weights[k]);
        store(figure->positions[i], skinned(stance, i, position, 1));
        store(figure->normals[i], unit(skinned(stance, i, add(vec(0, 0, 1), bend), 0)));
        store(figure->tangents[i], unit(skinned(stance, i, add(vec(1, 0, 0), bend), 0)));
    }
    return figure;
}
