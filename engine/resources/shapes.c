#include "resources/store.h"

enum { SPHERE_SEGMENTS = 32, SPHERE_RINGS = 16, BOX_FACES = 6 };

typedef struct Vertex {
    vec3s position, normal;
    float uv[2], tangent[4];
} Vertex;

/* Every shape is patches of quads, each showing the whole image upright from outside. */
typedef struct Shape {
    const char *name;
    int patches, columns, rows;
    Vertex (*vertex)(int patch, float u, float v);
} Shape;

static Vertex flat_vertex(vec3s normal, vec3s right, float offset, float u, float v)
{
    vec3s position = vec3_along(glms_vec3_scale(normal, offset), right, u - 0.5f);
    position = vec3_along(position, glms_vec3_cross(normal, right), 0.5f - v);
    return (Vertex){position, normal, {u, v}, {right.x, right.y, right.z, 1}};
}

static Vertex plane_vertex(int patch, float u, float v)
{
    (void)patch;
    return flat_vertex((vec3s){{0, 1, 0}}, (vec3s){{1, 0, 0}}, 0, u, v);
}

static Vertex box_vertex(int patch, float u, float v)
{
    static const float NORMAL_AND_RIGHT[BOX_FACES][2][3] = {
        {{1, 0, 0}, {0, 0, -1}}, {{-1, 0, 0}, {0, 0, 1}}, {{0, 1, 0}, {1, 0, 0}},
        {{0, -1, 0}, {1, 0, 0}}, {{0, 0, 1}, {1, 0, 0}},  {{0, 0, -1}, {-1, 0, 0}}};
    return flat_vertex(vec3_of(NORMAL_AND_RIGHT[patch][0]), vec3_of(NORMAL_AND_RIGHT[patch][1]),
                       0.5f, u, v);
}

/* The image's centre faces +Z. */
static Vertex sphere_vertex(int patch, float u, float v)
{
    (void)patch;
    float longitude = 2 * GLM_PIf * ((u < 1 ? u : 0) - 0.5f); /* the seam closes exactly */
    float ring = v < 1 ? sinf(GLM_PIf * v) : 0;
    vec3s normal = {{ring * sinf(longitude), cosf(GLM_PIf * v), ring * cosf(longitude)}};
    return (Vertex){
        glms_vec3_scale(normal, 0.5f), normal, {u, v}, {cosf(longitude), 0, -sinf(longitude), 1}};
}

static void tessellate(const Shape *shape, Vertex *vertices, uint32_t *indices)
{
    uint32_t next = 0;
    uint32_t row_length = shape->columns + 1;
    for (int patch = 0; patch < shape->patches; patch++)
        for (int row = 0; row <= shape->rows; row++)
            for (int column = 0; column <= shape->columns; column++, next++) {
                vertices[next] = shape->vertex(patch, (float)column / (float)shape->columns,
                                               (float)row / (float)shape->rows);
                const uint32_t quad[] = {0, row_length, 1, 1, row_length, row_length + 1};
                bool starts_quad = row < shape->rows && column < shape->columns;
                for (size_t i = 0; starts_quad && i < COUNT_OF(quad); i++)
                    *indices++ = next + quad[i];
            }
}

gobo_result gobo_create_shape(gobo_renderer *renderer, gobo_shape shape, int subdivisions,
                              gobo_mesh *mesh)
{
    const Shape shapes[] = {
        [GOBO_SHAPE_PLANE] = {"plane", 1, subdivisions, subdivisions, plane_vertex},
        [GOBO_SHAPE_BOX] = {"box", BOX_FACES, 1, 1, box_vertex},
        [GOBO_SHAPE_SPHERE] = {"sphere", 1, SPHERE_SEGMENTS, SPHERE_RINGS, sphere_vertex},
    };
    gobo_result result = gobo__check_creation(renderer, __func__, shapes, mesh);
    if (result)
        return result;
    Device *device = &renderer->device;
    if ((unsigned)shape >= COUNT_OF(shapes))
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: %d is not a shape", __func__, (int)shape);
    if (subdivisions < 1 || subdivisions > GOBO_MAX_SUBDIVISIONS)
        return REFUSE(device, subdivisions < 1 ? GOBO_ERROR_ARGUMENT : GOBO_ERROR_LIMIT,
                      "%s: subdivisions is %d, not 1 to %d", __func__, subdivisions,
                      GOBO_MAX_SUBDIVISIONS);

    const Shape *chosen = &shapes[shape];
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.label = chosen->name;
    desc.vertex_count = (size_t)chosen->patches * (chosen->columns + 1) * (chosen->rows + 1);
    desc.index_count = (size_t)chosen->patches * chosen->columns * chosen->rows * 6;
    Vertex *vertices = gobo__allocate(device->hooks, desc.vertex_count, sizeof *vertices);
    uint32_t *indices = gobo__allocate(device->hooks, desc.index_count, sizeof *indices);
    if (vertices && indices) {
        tessellate(chosen, vertices, indices);
        desc.positions = (gobo_stream){vertices->position.raw, sizeof *vertices};
        desc.normals = (gobo_stream){vertices->normal.raw, sizeof *vertices};
        desc.uvs[0] = (gobo_stream){vertices->uv, sizeof *vertices};
        desc.tangents = (gobo_stream){vertices->tangent, sizeof *vertices};
        desc.indices = indices;
        result = gobo_create_mesh(renderer, &desc, mesh);
    } else {
        result = REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", chosen->name);
    }
    gobo__release(device->hooks, vertices);
    gobo__release(device->hooks, indices);
    return result;
}
