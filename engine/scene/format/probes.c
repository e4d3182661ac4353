#include "scene/format/probes.h"

#include "scene/load/fields.h"

static const Limits coordinate = {-1e15f, 1e15f, "from -1e15 to 1e15"};

static const Field probe_fields[] = {
    {"position", FIELD_NUMBERS, MEMBER(gobo_reflection_probe, position), &coordinate},
    {0},
};

bool gobo__read_reflection_probes(Place list)
{
    gobo_scene *scene = list.loader->scene;
    if (!gobo__check_list(&list))
        return false;
    size_t count = json_array_size(list.json);
    if (!ARRAY_RESIZE(&scene->hooks, &scene->reflection_probes, count))
        return NO_MEMORY(&list);
    for (size_t i = 0; i < count; i++) {
        Place element = gobo__element(&list, i);
        gobo_reflection_probe *probe = &scene->reflection_probes.items[i];
        *probe = gobo_default_reflection_probe();
        if (!gobo__read_fields(&element, probe_fields, probe) ||
            !gobo__require(gobo__member(&element, "position")))
            return false;
    }
    scene->settings.reflection_probes = scene->reflection_probes.items;
    scene->settings.reflection_probe_count = count;
    return true;
}
