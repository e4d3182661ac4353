#include "frame/shadows/survey.h"

/* Most lamps are far from the few casters that have changed since they were last looked at. */
static bool is_undisturbed(const CasterSet *casters, const Shadow *shadow, const gobo_light *light,
                           Box reach)
{
    if (shadow->checked_world == world_hash(&casters->hashes, light))
        return true;
    if (shadow->checked_world != world_hash(&casters->last_hashes, light) ||
        casters->change_count > MOST_CHANGES)
        return false;
    bool touched = false;
    for (size_t i = 0; i < casters->change_count; i++)
        touched |= boxes_overlap(casters->changes[i], reach);
    return !touched;
}

/* Lists the casters in a lamp's reach, and gives the sum of their hashes. */
static uint64_t find_nearby(const CasterSet *casters, const MapView *map, SurveyRoom *nearby)
{
    size_t found = gobo__query_box_leaves(&casters->tree, map->reach_bounds, nearby->casters);
    uint64_t hash = 0;
    nearby->count = 0;
    for (size_t i = 0; i < found; i++) {
        const BoxEntry *entry = &casters->tree.entries.items[nearby->casters[i]];
        if (!boxes_overlap(entry->box, map->reach_bounds) ||
            !gobo__is_near_lamp(map, &casters->casters.items[entry->index]))
            continue;
        nearby->faces[nearby->count] = 0;
        nearby->casters[nearby->count++] = entry->index;
        hash += casters->casters.items[entry->index].hash;
    }
    return hash;
}

/* Depth's steps grow with distance / near, so the near plane keeps up with the casters. It moves
 * only in octaves, so that maps stay cached. */
static float near_plane_of(const CasterSet *casters, SurveyRoom nearby, const LampView *lamp)
{
    const float most_ratio = 4096; /* the farthest caster's distance over the near plane's */
    float range = lamp->map.reach.range;
    float cosine = 1 / sqrtf(1 + glm_pow2(lamp->spread[0]) + glm_pow2(lamp->spread[1]));
    vec3s position = lamp->map.origin;
    float nearest = range, farthest = 0;
    for (size_t i = 0; i < nearby.count; i++) {
        Box box = casters->bounds.items[nearby.casters[i]];
        vec3s corner = glms_vec3_add(glms_vec3_abs(glms_vec3_sub(box_centre(box), position)),
                                     box_half_size(box));
        nearest = min_of(nearest, glms_vec3_distance(position, box_nearest_point(box, position)));
        if (glms_vec3_max(box_half_size(box)) < UNBOUNDED)
            farthest = max_of(farthest, glms_vec3_norm(corner));
    }
    /* The plane passes the nearest caster's box only where precision would otherwise be lost. */
    float reach = min_of(farthest, range);
    float wanted = max_of(min_of(nearest * cosine, reach / 128), reach / most_ratio);
    return max_of(min_of(0.05f, 0.01f * range), exp2f(floorf(log2f(max_of(wanted, 1e-9f)))));
}

/* Marks the casters that the face sees, and gives the sum of their hashes. */
static uint64_t look_through(const CasterSet *casters, const MapView *map, int face,
                             SurveyRoom nearby)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < nearby.count; i++) {
        const Caster *caster = &casters->casters.items[nearby.casters[i]];
        bool sees = is_before_face(map, caster);
        nearby.faces[i] |= (uint8_t)(sees << face);
        hash += caster->hash & -(uint64_t)sees;
    }
    return hash;
}

Survey gobo__survey_lamp(const CasterSet *casters, const Shadow *shadow, const gobo_light *light,
                         SurveyRoom *room)
{
    LampView lamp = gobo__lamp_view(light, casters);
    float inner_width = (float)face_width(&lamp, shadow) - 2 * SHADOW_BORDER;
    Survey survey = {true,
                     0,
                     shadow->checked_nearby,
                     shadow->near_plane,
                     {lamp.spread[0], lamp.spread[1]},
                     2 * max_of(lamp.spread[0], lamp.spread[1]) / inner_width,
                     *room};
    bool drawn = shadow->maps[0].drawn;
    if (drawn && is_undisturbed(casters, shadow, light, lamp.map.reach_bounds))
        return survey;
    survey.nearby = find_nearby(casters, &lamp.map, &survey.found);
    if (drawn && survey.nearby == shadow->checked_nearby)
        return survey;
    float wanted = max_of(near_plane_of(casters, survey.found, &lamp), lamp.least_near);
    bool moves = shadow->near_plane > wanted || shadow->near_plane * DEPTH_SLACK < wanted;
    lamp.map.near_plane = survey.near_plane = moves ? wanted : shadow->near_plane;
    for (int face = 0; face < lamp.faces; face++) {
        const MapContents *contents = &shadow->maps[face];
        gobo__aim_face(&lamp, shadow, face);
        uint64_t seen = look_through(casters, &lamp.map, face, survey.found);
        bool stale = moves || !contents->drawn || seen != contents->all + contents->glass;
        survey.stale |= (uint8_t)(stale << face);
    }
    size_t used = survey.found.count;
    *room = (SurveyRoom){room->casters + used, room->faces + used, room->count - used};
    return survey;
}
