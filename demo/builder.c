#include "builder.h"

#include "cast.h"

#include <stdlib.h>

enum { TUBE_SIDES = 6 };

/* A tangent runs from the point before to the point after, along a line of a grid that may be a
 * loop. */
static vec3s tangent(const Vertex *line, ptrdiff_t stride, int count, int index)
{
    int last = count - 1;
    bool loop = glms_vec3_distance(line[0].position, line[last * stride].position) < 1e-5f;
    int before = index > 0 ? index - 1 : loop ? last - 1 : 0;
    int after = index < last ? index + 1 : loop ? 1 : last;
    return glms_vec3_sub(line[after * stride].position, line[before * stride].position);
}

static void add_vertex(Builder *builder, Vertex vertex)
{
    vertex.position = glms_mat4_mulv3(builder->placement, vertex.position, 1);
    vertex.normal = glms_mat4_mulv3(builder->placement, vertex.normal, 0);
    builder->vertices = reserve(builder->vertices, &builder->vertex_capacity,
                                builder->vertex_count + 1, sizeof vertex);
    builder->vertices[builder->vertex_count++] = vertex;
}

/* Joins the newest vertex to those on its left and in the row below. */
static void close_cell(Builder *builder, uint32_t columns)
{
    const uint32_t back[] = {columns + 1, columns, 0, columns + 1, 0, 1};
    builder->indices = reserve(builder->indices, &builder->index_capacity,
                               builder->index_count + COUNT_OF(back), sizeof *builder->indices);
    for (int i = 0; i < COUNT_OF(back); i++)
        builder->indices[builder->index_count++] = (uint32_t)builder->vertex_count - 1 - back[i];
}

void add_grid(Builder *builder, const Vertex *points, int columns, int rows)
{
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            const Vertex *line = &points[(ptrdiff_t)row * columns];
            Vertex vertex = line[column];
            vec3s normal = glms_cross(glms_normalize(tangent(line, 1, columns, column)),
                                      glms_normalize(tangent(&points[column], columns, rows, row)));
            vertex.normal = glms_vec3_norm(normal) > 1e-4f ? glms_normalize(normal) : GLMS_YUP;
            add_vertex(builder, vertex);
            if (row > 0 && column > 0)
                close_cell(builder, (uint32_t)columns);
        }
}

void add_quad(Builder *builder, vec3s first, vec3s second, vec3s third, vec3s fourth)
{
    const vec3s corners[] = {first, second, fourth, third};
    vec3s normal = glms_vec3_crossn(glms_vec3_sub(third, first), glms_vec3_sub(fourth, second));
    for (int i = 0; i < COUNT_OF(corners); i++) {
        vec3s at = corners[i];
        vec2s uv = fabsf(normal.y) > 0.7f   ? xy(at.x, at.z)
                   : fabsf(normal.x) > 0.7f ? xy(at.z, -at.y)
                                            : xy(at.x, -at.y);
        add_vertex(builder, (Vertex){at, normal, .uv = uv});
    }
    close_cell(builder, 2);
}

void add_box(Builder *builder, vec3s low, vec3s high)
{
    /* Bits 0, 1 and 2 of a corner's number choose the high x, y and z. */
    static const int faces[6][4] = {{4, 5, 7, 6}, {1, 0, 2, 3}, {5, 1, 3, 7},
                                    {0, 4, 6, 2}, {6, 7, 3, 2}, {0, 1, 5, 4}};
    vec3s corners[8];
    for (int i = 0; i < COUNT_OF(corners); i++)
        corners[i] = xyz(i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z);
    for (int i = 0; i < COUNT_OF(faces); i++)
        add_quad(builder, corners[faces[i][0]], corners[faces[i][1]], corners[faces[i][2]],
                 corners[faces[i][3]]);
}

/* Each band is a grid of its own, so that mouldings have crisp edges. */
void add_lathe(Builder *builder, vec3s base, const vec2s *profile, int count, int sides)
{
    for (int band = 0; band + 1 < count; band++) {
        Vertex points[2 * MOST_POINTS];
        for (int i = 0; i < 2 * (sides + 1); i++) {
            vec2s level = profile[band + i / (sides + 1)];
            float angle = TURN * ((float)(i % (sides + 1)) + 0.5f) / (float)sides;
            points[i].position = around(along(base, GLMS_YUP, level.y), level.x, -angle);
            points[i].uv = xy(angle * profile[band].x, level.x - base.y - level.y);
        }
        add_grid(builder, points, sides + 1, 2);
    }
}

void add_tube(Builder *builder, const Path *path, vec3s across, float radius)
{
    Vertex points[MOST_POINTS * (TUBE_SIDES + 1)], *point = points;
    float length = 0;
    for (int i = 0; i < path->count; i++) {
        vec3s before = path->points[i > 0 ? i - 1 : i];
        vec3s after = path->points[i + 1 < path->count ? i + 1 : i];
        vec3s outward = glms_vec3_crossn(glms_vec3_sub(after, before), across);
        length += glms_vec3_distance(before, path->points[i]);
        for (int side = 0; side <= TUBE_SIDES; side++, point++) {
            float angle = TURN * (float)side / TUBE_SIDES;
            point->position = along(along(path->points[i], across, radius * sinf(angle)), outward,
                                    -radius * cosf(angle));
            point->uv = xy(angle * radius, -length);
        }
    }
    add_grid(builder, points, TUBE_SIDES + 1, path->count);
}

static vec3s square_to(vec3s direction)
{
    return glms_vec3_crossn(direction,
                            fabsf(direction.x) > fabsf(direction.z) ? GLMS_ZUP : GLMS_XUP);
}

void add_rod(Builder *builder, vec3s start, vec3s end, float radius)
{
    add_tube(builder, &(Path){{start, end}, 2}, square_to(glms_vec3_sub(end, start)), radius);
}

void add_ring(Builder *builder, vec3s centre, vec3s axis, float radius, float thickness)
{
    Path path = {.count = radius > 2 ? MOST_POINTS : radius > 0.1f ? 17 : 5};
    for (int i = 0; i < path.count; i++) {
        float angle = TURN * (float)i / (float)(path.count - 1);
        path.points[i] = along(centre, glms_vec3_rotate(square_to(axis), angle, axis), radius);
    }
    add_tube(builder, &path, axis, thickness);
}

bool build_mesh(gobo_renderer *renderer, void (*build)(Builder *), const char *label,
                gobo_mesh *mesh)
{
    Builder builder = {.placement = GLMS_MAT4_IDENTITY_INIT};
    build(&builder);
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = builder.vertex_count;
    desc.positions = (gobo_stream){builder.vertices->position.raw, sizeof(Vertex)};
    desc.normals = (gobo_stream){builder.vertices->normal.raw, sizeof(Vertex)};
    desc.uvs[0] = (gobo_stream){builder.vertices->uv.raw, sizeof(Vertex)};
    if (builder.skinned) {
        desc.joints = (gobo_typed_stream){builder.vertices->joints, sizeof(Vertex), GOBO_UINT8};
        desc.weights = (gobo_typed_stream){builder.vertices->weights, sizeof(Vertex), GOBO_UNORM8};
    }
    desc.indices = builder.indices;
    desc.index_count = builder.index_count;
    desc.label = label;
    gobo_result result = gobo_create_mesh(renderer, &desc, mesh);
    free(builder.vertices);
    free(builder.indices);
    return result == GOBO_OK;
}
