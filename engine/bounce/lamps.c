/* Matches lamps to the frame's lights. */
#include "bounce/lamps.h"

#include "base/hash.h"
#include "frame/lights/lights.h"

static void free_lamp(Lamp *lamp, Ledger *ledger)
{
    ARRAY_FREE(&ledger->hooks, &lamp->gifts.all);
    ARRAY_FREE(&ledger->hooks, &lamp->owed_since);
}

/* False while one of them has not come. */
static bool find_images(const Setup *setup, Thumbnails *thumbnails, Ledger *ledger,
                        const gobo_light *light, const Thumbnail *found[3])
{
    bool whole = true;
    for (int wheel = 0; wheel < WHEELS; wheel++) {
        uint64_t id = wheel ? light->second_cookie.id : light->cookie.id;
        const Cookie *cookie = find_resource(setup->renderer, RESOURCE_COOKIE, id);
        whole &= gobo__find_thumbnail(thumbnails, ledger, RESOURCE_COOKIE, id,
                                      cookie && !cookie->owned.texture, &found[wheel]);
    }
    return gobo__find_thumbnail(thumbnails, ledger, RESOURCE_IES, light->ies.id, false,
                                &found[2]) &&
           whole;
}

static uint64_t lamp_key(const gobo_light *light, const Thumbnail *const images[3])
{
    const float shape[] = {light->range,
                           light->inner_angle,
                           light->outer_angle,
                           light->aspect,
                           light->cookie_size,
                           light->cookie_offset[0],
                           light->cookie_offset[1],
                           light->size[0] * light->size[1]};
    const uint8_t kind[] = {(uint8_t)light->type, (uint8_t)light->falloff, light->layers,
                            light->shadow_layers, light->shadow,           light->tinted_shadow};
    uint64_t key = hash_bytes(0, (const char *)light + offsetof(gobo_light, position),
                              offsetof(gobo_light, color) - offsetof(gobo_light, position));
    for (int i = 0; i < 3; i++)
        key = hash_word(key, images[i] ? images[i]->contents : 0);
    key = gobo__hash_optics(key, light);
    return hash_bytes(hash_bytes(key, shape, sizeof shape), kind, sizeof kind);
}

static void claim(Lamp *lamp, const Setup *setup, uint32_t index)
{
    const gobo_light *light = &setup->frame->lights[index];
    float matte = setup->frame->shading == GOBO_SHADING_PBR ? 1 / GLM_PIf : 1;
    lamp->claimed = true, lamp->index = index;
    lamp->color = glms_vec3_scale(light_color(light), light->bounce * matte);
}

static Lamp *unclaimed_lamp(const Lamps *lamps, uint32_t number)
{
    return number && !lamps->all.items[number - 1].claimed ? &lamps->all.items[number - 1] : NULL;
}

/* Lights that are where they were in the array, and are what they were. */
static void match_in_place(Lamps *lamps, Ledger *ledger, Thumbnails *thumbnails, const Setup *setup,
                           const IndexList *usable)
{
    lamps->unmatched.count = lamps->keys.count = 0;
    for (size_t i = 0; i < usable->count; i++) {
        uint32_t index = usable->items[i];
        const gobo_light *light = &setup->frame->lights[index];
        Lamp *lamp = unclaimed_lamp(lamps, lamps->of_light.items[index]);
        const Thumbnail *images[3];
        if (light->bounce == 0)
            continue;
        bool whole = find_images(setup, thumbnails, ledger, light, images);
        uint64_t key = whole ? lamp_key(light, images) : 0;
        if (lamp && (!whole || lamp->key == key))
            claim(lamp, setup, index);
        else if (whole)
            lamps->unmatched.items[lamps->unmatched.count++] = index,
            lamps->keys.items[lamps->keys.count++] = key;
    }
}

/* Lights that have only moved in the array. */
static void match_by_key(Lamps *lamps, const Setup *setup)
{
    size_t left = 0;
    gobo__clear_keys(&lamps->by_key);
    for (uint32_t i = 0; i < lamps->all.count; i++)
        if (!lamps->all.items[i].claimed)
            gobo__add_key(&lamps->by_key, lamps->all.items[i].key, i);
    for (size_t i = 0; i < lamps->unmatched.count; i++) {
        HashProbe probe = probe_key(&lamps->by_key, lamps->keys.items[i]);
        Lamp *found = NULL;
        for (const uint32_t *place; !found && (place = next_entry(&probe));)
            found = unclaimed_lamp(lamps, *place + 1);
        if (found)
            claim(found, setup, lamps->unmatched.items[i]);
        else
            lamps->unmatched.items[left++] = lamps->unmatched.items[i];
    }
    lamps->unmatched.count = left;
}

/* A light that has changed takes over the lamp of its place, whose gifts stand until its turn. */
static void adopt_changed(Lamps *lamps, const Field *field, Thumbnails *thumbnails,
                          const Setup *setup)
{
    Ledger *ledger = field->tracer.ledger;
    for (size_t i = 0; i < lamps->unmatched.count; i++) {
        uint32_t index = lamps->unmatched.items[i];
        const gobo_light *light = &setup->frame->lights[index];
        Lamp *lamp = unclaimed_lamp(lamps, lamps->of_light.items[index]);
        if (!lamp && !ARRAY_PUSH(&ledger->hooks, &lamps->all, (Lamp){0}))
            return;
        lamp = lamp ? lamp : &lamps->all.items[lamps->all.count - 1];
        const Thumbnail *images[3];
        find_images(setup, thumbnails, ledger, light, images);
        const Cookie *cookie = find_resource(setup->renderer, RESOURCE_COOKIE, light->cookie.id);
        lamp->shine = gobo__shine_of(light, field->tracer.level->anchor);
        lamp->shine.emitter.cookie = images[0], lamp->shine.emitter.second_cookie = images[1];
        lamp->shine.emitter.profile = images[2];
        lamp->shine.emitter.cube = cookie && cookie->image.cube;
        lamp->key = lamp_key(light, images);
        lamp->stale = true;
        claim(lamp, setup, index);
    }
}

static void drop_unclaimed(Lamps *lamps, Field *field)
{
    size_t kept = 0;
    for (size_t i = 0; i < lamps->all.count; i++) {
        Lamp *lamp = &lamps->all.items[i];
        if (!lamp->claimed) {
            gobo__take_back_gifts(&lamp->gifts, field);
            free_lamp(lamp, field->tracer.ledger);
        } else if (kept++ != i) {
            lamps->all.items[kept - 1] = *lamp;
        }
    }
    lamps->all.count = kept;
}

void gobo__match_lamps(Lamps *lamps, Field *field, Thumbnails *thumbnails, const Setup *setup,
                       const IndexList *usable)
{
    Ledger *ledger = field->tracer.ledger;
    size_t count = setup->frame->light_count;
    if (!gobo__reserve_keys(&ledger->hooks, &lamps->by_key,
                            lamps->all.count > count ? lamps->all.count : count) ||
        !ARRAY_RESIZE(&ledger->hooks, &lamps->of_light, count + 1) ||
        !ARRAY_RESERVE(&ledger->hooks, &lamps->unmatched, count) ||
        !ARRAY_RESERVE(&ledger->hooks, &lamps->keys, count))
        return;
    memset(lamps->of_light.items, 0, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < lamps->all.count; i++) {
        Lamp *lamp = &lamps->all.items[i];
        lamp->claimed = false;
        lamps->of_light.items[lamp->index < count ? lamp->index : count] = i + 1;
    }
    match_in_place(lamps, ledger, thumbnails, setup, usable);
    if (lamps->unmatched.count > 0)
        match_by_key(lamps, setup);
    adopt_changed(lamps, field, thumbnails, setup);
    drop_unclaimed(lamps, field);
}

void gobo__mark_lamps(Lamps *lamps, const Field *field, Box box, bool only_shadowed)
{
    for (size_t i = 0; i < lamps->all.count && box.min.x <= box.max.x; i++) {
        Lamp *lamp = &lamps->all.items[i];
        if (!lamp->stale && (lamp->shine.emitter.light.shadow || !only_shadowed))
            lamp->stale = gobo__shine_touches(&lamp->shine, box, field->grids[0].spacing);
    }
}

void gobo__free_lamps(Lamps *lamps, Ledger *ledger)
{
    for (size_t i = 0; i < lamps->all.count; i++)
        free_lamp(&lamps->all.items[i], ledger);
    ARRAY_FREE(&ledger->hooks, &lamps->all);
    ARRAY_FREE(&ledger->hooks, &lamps->of_light);
    ARRAY_FREE(&ledger->hooks, &lamps->unmatched);
    gobo__free_hash_table(&ledger->hooks, &lamps->by_key);
    ARRAY_FREE(&ledger->hooks, &lamps->keys);
}
