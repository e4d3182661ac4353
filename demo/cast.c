#include "cast.h"

#include "common/console.h"

#include <stdlib.h>
#include <string.h>

void *reserve(void *items, size_t *capacity, size_t count, size_t size)
{
    if (count <= *capacity)
        return items;
    *capacity = count > 2 * *capacity ? count : 2 * *capacity;
    void *grown = realloc(items, *capacity * size);
    if (!grown) {
        print_error("out of memory");
        exit(EXIT_FAILURE);
    }
    return grown;
}

gobo_light *add_light(Cast *cast, gobo_light_type type, vec3s position, vec3s color)
{
    cast->lights =
        reserve(cast->lights, &cast->light_capacity, cast->light_count + 1, sizeof *cast->lights);
    gobo_light *light = &cast->lights[cast->light_count++];
    *light = gobo_default_light(type);
    glm_vec3_copy(position.raw, light->position);
    glm_vec3_copy(color.raw, light->color);
    return light;
}

gobo_draw *add_draw(Cast *cast, gobo_mesh mesh, gobo_material material, mat4s transform)
{
    cast->draws =
        reserve(cast->draws, &cast->draw_capacity, cast->draw_count + 1, sizeof *cast->draws);
    gobo_draw *draw = &cast->draws[cast->draw_count++];
    *draw = gobo_default_draw(mesh, material);
    memcpy(draw->transform, transform.raw, sizeof draw->transform);
    return draw;
}

void aim_light(gobo_light *light, vec3s direction, float roll)
{
    bool steep = fabsf(direction.y) > 0.99f * glms_vec3_norm(direction);
    vec3s up = glms_vec3_rotate(steep ? xyz(0, 0, -1) : xyz(0, 1, 0), roll, direction);
    glm_vec3_copy(direction.raw, light->direction);
    glm_vec3_copy(up.raw, light->up);
}

void free_cast(Cast *cast)
{
    free(cast->lights);
    free(cast->draws);
    *cast = (Cast){0};
}
