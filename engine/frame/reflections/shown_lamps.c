#include "frame/reflections/shown_lamps.h"

static bool glows(const Object *object)
{
    const gobo_material_desc *desc = &object->material->desc;
    return desc->unlit || !glms_vec3_eq(vec3_of(desc->emissive), 0);
}

/* How far a mesh may stand off its light, in metres. */
static float lamp_tolerance(const gobo_light *light)
{
    return 0.03f + 0.05f * min_of(light->size[0], light->size[1]);
}

static bool is_shown_by_mesh(const ShownLamps *lamps, const World *world, const gobo_light *light)
{
    Box around = box_around(vec3_of(light->position), glms_vec3_broadcast(lamp_tolerance(light)));
    for (size_t i = 0; i < lamps->glowing.count; i++)
        if (boxes_overlap(around, world->objects.items[lamps->glowing.items[i]].bounds))
            return true;
    return false;
}

static ShownLamp slab_of_lamp(const gobo_light *light)
{
    const float margin = 1.03f;
    LightAxes axes = gobo__light_axes(light);
    float range = max_of(light->range, SHORTEST_RANGE);
    return (ShownLamp){
        .centre = vec3_of(light->position),
        .inverse_range_squared = 1 / (range * range),
        .across = glms_vec3_scale(axes.right, 2 / max_of(margin * light->size[0], SHORTEST_RANGE)),
        .per_thickness = 1 / lamp_tolerance(light),
        .up = glms_vec3_scale(axes.up, 2 / max_of(margin * light->size[1], SHORTEST_RANGE)),
    };
}

bool gobo__find_shown_lamps(ShownLamps *lamps, const Setup *setup, const World *world)
{
    const gobo_frame *frame = setup->frame;
    lamps->all.count = lamps->glowing.count = 0;
    for (uint32_t i = 0; i < world->objects.count; i++)
        if (glows(&world->objects.items[i]) && !ARRAY_PUSH(setup->hooks, &lamps->glowing, i))
            return false;
    for (size_t i = 0; i < frame->light_count && lamps->glowing.count > 0; i++) {
        const gobo_light *light = &frame->lights[i];
        if (light->type == GOBO_LIGHT_AREA && light->intensity > 0 && !gobo__light_fault(light) &&
            is_shown_by_mesh(lamps, world, light) &&
            !ARRAY_PUSH(setup->hooks, &lamps->all, slab_of_lamp(light)))
            return false;
    }
    return true;
}

int gobo__nearest_shown_lamps(const ShownLamps *lamps, vec3s origin,
                              ShownLamp nearest[MOST_SHOWN_LAMPS])
{
    int count = 0;
    for (size_t i = 0; i < lamps->all.count; i++) {
        ShownLamp lamp = lamps->all.items[i];
        lamp.centre = glms_vec3_sub(lamp.centre, origin);
        float distance = glms_vec3_norm2(lamp.centre);
        int at = count;
        for (; at > 0 && glms_vec3_norm2(nearest[at - 1].centre) > distance; at--)
            if (at < MOST_SHOWN_LAMPS)
                nearest[at] = nearest[at - 1];
        if (at < MOST_SHOWN_LAMPS)
            nearest[at] = lamp;
        count = least_of(count + 1, MOST_SHOWN_LAMPS);
    }
    for (int i = 0; i < count; i++)
        nearest[i].count = (float)count;
    return count;
}

void gobo__free_shown_lamps(const gobo_hooks *hooks, ShownLamps *lamps)
{
    ARRAY_FREE(hooks, &lamps->all);
    ARRAY_FREE(hooks, &lamps->glowing);
}
