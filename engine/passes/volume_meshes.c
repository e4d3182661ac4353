#include "passes/volume_meshes.h"

enum { SEGMENTS = 12, SPHERE_STEPS = 6, CAP_STEPS = 2 };
enum { RINGS = (SPHERE_STEPS + 1) + (CAP_STEPS + 2), BANDS = RINGS - 2 };
/* A compatibility profile may draw nothing unless attribute 0 is an array, so it stays one even
 * for quads, which do not read it, and covers all their indices. */
enum { VERTICES = 4 * QUADS_IN_INSTANCE };
_Static_assert(VERTICES >= RINGS * SEGMENTS, "the shapes fit too");

typedef struct VolumeData {
    float vertices[VERTICES][4]; /* a_volume of volume.vert */
    uint16_t indices[BANDS * SEGMENTS * (6 + 4) + QUADS_IN_INSTANCE * (6 + 2)];
    size_t vertex_count, index_count;
} VolumeData;

static void add_ring(VolumeData *data, float polar, float step)
{
    float corner = 1 / cosf(GLM_PIf / SEGMENTS);
    for (int i = 0; i < SEGMENTS; i++) {
        float around = 2 * GLM_PIf * (float)i / SEGMENTS;
        const float vertex[4] = {polar, corner * cosf(around), corner * sinf(around), step};
        memcpy(data->vertices[data->vertex_count++], vertex, sizeof vertex);
    }
}

/* Joins rings with `pattern`, whose corners are 0 and 1 on one ring, and 2 and 3 on the next. */
static Range add_bands(VolumeData *data, size_t first, int bands, const int *pattern, int length)
{
    Range range = {data->index_count, 0};
    for (int quad = 0; quad < bands * SEGMENTS; quad++)
        for (int i = 0; i < length; i++) {
            int ring = quad / SEGMENTS + pattern[i] / 2;
            int segment = (quad + pattern[i] % 2) % SEGMENTS;
            data->indices[data->index_count++] = (uint16_t)(first + ring * SEGMENTS + segment);
        }
    range.count = data->index_count - range.first;
    return range;
}

static void add_shape(VolumeData *data, VolumeMeshes *meshes, VolumeShape shape)
{
    static const int TRIANGLES[] = {0, 2, 3, 0, 3, 1};
    static const int LINES[] = {0, 1, 0, 2};
    size_t first = data->vertex_count;
    int steps = shape == VOLUME_SPHERE ? SPHERE_STEPS : CAP_STEPS;
    for (int i = 0; i <= steps; i++)
        add_ring(data, (float)i / (float)steps, 1 / (float)steps);
    if (shape == VOLUME_CONE)
        add_ring(data, 1, 0);
    int bands = steps + (shape == VOLUME_CONE);
    meshes->triangles[shape] = add_bands(data, first, bands, TRIANGLES, COUNT_OF(TRIANGLES));
    meshes->lines[shape] = add_bands(data, first, bands, LINES, COUNT_OF(LINES));
}

/* Adds the indices of quads: two triangles for each, or with two `corners` a line. */
static Range add_quads(VolumeData *data, size_t corners)
{
    static const int CORNERS[] = {0, 1, 2, 2, 1, 3};
    Range range = {data->index_count, QUADS_IN_INSTANCE * corners};
    for (size_t i = 0; i < range.count; i++)
        data->indices[data->index_count++] = (uint16_t)(i / corners * 4 + CORNERS[i % corners]);
    return range;
}

gobo_result gobo__create_volume_meshes(Device *device, VolumeMeshes *meshes)
{
    const Gl *gl = &device->gl;
    VolumeData data = {0};
    add_shape(&data, meshes, VOLUME_SPHERE);
    add_shape(&data, meshes, VOLUME_CONE);
    meshes->triangles[VOLUME_QUAD] = add_quads(&data, 6);
    meshes->lines[VOLUME_QUAD] = add_quads(&data, 2);
    meshes->bytes = sizeof data.vertices + sizeof data.indices;

    gobo__begin_allocating(device);
    gl->GenVertexArrays(1, &meshes->vertex_array);
    gl->GenBuffers(COUNT_OF(meshes->buffers), meshes->buffers);
    gobo__bind_vertex_array(device, meshes->vertex_array);
    gobo__label(device, GL_VERTEX_ARRAY, meshes->vertex_array, "light volumes");
    gobo__bind_buffer(device, GL_ARRAY_BUFFER, meshes->buffers[0]);
    gl->BufferData(GL_ARRAY_BUFFER, sizeof data.vertices, data.vertices, GL_STATIC_DRAW);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, meshes->buffers[1]);
    gl->BufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof data.indices, data.indices, GL_STATIC_DRAW);
    gl->VertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    gl->EnableVertexAttribArray(0);
    return gobo__end_allocating(device, "light volumes");
}

void gobo__delete_volume_meshes(Device *device, VolumeMeshes *meshes)
{
    device->gl.DeleteVertexArrays(1, &meshes->vertex_array);
    gobo__delete_buffers(device, COUNT_OF(meshes->buffers), meshes->buffers);
}
