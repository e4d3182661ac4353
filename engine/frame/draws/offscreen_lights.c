#include "frame/draws/offscreen_lights.h"

#include "frame/lights/packer.h"

/* The forward-drawn object in view that has this number, counting the opaque ones first. NULL for
 * one that is lit per pixel. */
static const Object *vertex_lit(const ForwardInputs *in, size_t number)
{
    const SortList *opaque = &in->draws->opaque;
    SortItem item = number < opaque->count ? opaque->items[number]
                                           : in->draws->blended.items[number - opaque->count];
    const Object *object = &in->world->objects.items[item.index];
    return object->features & WITH(PER_VERTEX) ? object : NULL;
}

static size_t forward_count(const ForwardInputs *in)
{
    return in->draws->opaque.count + in->draws->blended.count;
}

static bool lights_vertices(const ForwardInputs *in, const gobo_light *light, Box all)
{
    LightReach reach = gobo__light_reach(light);
    if (!gobo__reach_touches(&reach, all))
        return false;
    for (size_t i = 0; i < forward_count(in); i++) {
        const Object *object = vertex_lit(in, i);
        if (object && object->draw->layers & light->layers &&
            gobo__reach_touches(&reach, object->bounds))
            return true;
    }
    return false;
}

bool gobo__admit_offscreen_lights(const ForwardInputs *in)
{
    Lights *lights = in->lights;
    const Setup *setup = in->setup;
    Box all = EMPTY_BOX;
    for (size_t i = 0; i < forward_count(in); i++) {
        const Object *object = vertex_lit(in, i);
        all = object ? box_union(all, object->bounds) : all;
    }
    for (size_t i = 0; all.min.x <= all.max.x && i < lights->usable.count; i++) {
        uint32_t index = lights->usable.items[i], record = (uint32_t)lights->records.count;
        const gobo_light *light = &setup->frame->lights[index];
        uint32_t shape = kind_key(light).shape;
        bool sized = shape & TRAIT_RADIUS;
        if (lights->record_of.items[index] != NO_RECORD ||
            !(sized || light->shadow || has_gate(shape)) ||
            light->importance == GOBO_IMPORTANCE_LOW || !lights_vertices(in, light, all))
            continue;
        gobo__pack_unseen_light(lights, setup->frame, &setup->view, index);
        if ((sized && !ARRAY_PUSH(setup->hooks, &lights->with_radius, record)) ||
            (light->shadow && !ARRAY_PUSH(setup->hooks, &lights->shadowed, record)))
            return false;
    }
    return true;
}
