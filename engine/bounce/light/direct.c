#include "bounce/light/direct.h"

static uint16_t shortened_float(float value)
{
    uint32_t bits;
    value = clamp_to(value, 0, MAX_LENGTH);
    memcpy(&bits, &value, sizeof bits);
    return (uint16_t)((bits + 0x4000) >> 15); /* the sign bit is not needed */
}

static float lengthened_float(uint16_t top)
{
    uint32_t bits = (uint32_t)top << 15;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void drop_contribution(Relighter *relighter, Contribution **link)
{
    Contribution *dropped = *link;
    *link = dropped->next;
    relighter->bytes -= contribution_bytes(dropped);
    gobo__heap_free(&relighter->field->heap, dropped);
}

void gobo__forget_contributions(Relighter *relighter, Brick *brick)
{
    while (brick->contributions)
        drop_contribution(relighter, &brick->contributions);
}

bool gobo__remember_contribution(Relighter *relighter, Contribution **link, Contribution head)
{
    Field *field = relighter->field;
    size_t bytes = contribution_bytes(&head);
    if (!head.paused_at &&
        (relighter->bytes + bytes > relighter->most_bytes || !is_stocked(&field->heap)))
        return false;
    Contribution *kept = gobo__heap_allocate(&field->heap, field->tracer.budget, bytes);
    if (!kept)
        return false;
    *kept = head, kept->next = *link, *link = kept;
    memcpy(kept + 1, relighter->lit, head.count * sizeof(LitPatch));
    relighter->bytes += bytes;
    return true;
}

static bool may_shadow_brick(const Lamp *lamp, const Brick *brick, Box box)
{
    const gobo_light *light = &lamp->light;
    bool is_sun = light->type == GOBO_LIGHT_DIRECTIONAL;
    vec3s middle = box_centre(brick->bounds);
    vec3s way = is_sun ? glms_vec3_negate(lamp->reach.forward)
                       : glms_vec3_sub(vec3_of(light->position), middle);
    return light->shadow &&
           segment_meets_box(middle, way, is_sun ? MAX_LENGTH : 1,
                             box_widened(box, (0.5f * BRICK_CELLS + 0.25f) * brick->spacing)) &&
           (is_sun || boxes_overlap(box, box_with(brick->bounds, vec3_of(light->position))));
}

void gobo__distrust_contributions(Relighter *relighter, Brick *brick, const BoxList *boxes)
{
    for (Contribution *kept = brick->contributions; kept; kept = kept->next) {
        bool stale = !boxes;
        for (int i = 0; !stale && i < boxes->count; i++)
            stale =
                may_shadow_brick(&relighter->lamps->all.items[kept->lamp], brick, boxes->boxes[i]);
        relighter->field->tracer.budget->work += 10 + (boxes ? 25 * (uint64_t)boxes->count : 0);
        kept->version = stale ? 0 : kept->version;
        brick->needs_lamps |= stale;
    }
    brick->needs_lamps |= brick->has_forgotten_lamps;
}

/* Fills Relighter.lit, with what still holds of `old` if there is that. A sun in a forest takes
 * several steps for one brick, so a contribution that is made anew may pause. */
static Contribution compute_contribution(Relighter *relighter, const Brick *brick, uint32_t number,
                                         const Contribution *old)
{
    enum { LEAST_WORK_BEFORE_PAUSE = 500 * WORK_IN_UNIT };
    const Lamp *lamp = &relighter->lamps->all.items[number];
    const Tracer *tracer = &relighter->field->tracer;
    const gobo_light *light = &lamp->light;
    ShadowRule rule = {SHADOWS | (light->tinted_shadow ? TINTS : 0), light->shadow_layers, {0}};
    const Emitter emitter = gobo__emitter_of_lamp(lamp);
    Contribution made = {NULL, number, old ? old->version : lamp->version, brick->additions_summed,
                         0,    0};
    bool only_adds = old && !old->paused_at;
    uint64_t pause = tracer->budget->work + LEAST_WORK_BEFORE_PAUSE;
    for (uint32_t i = 0; old && i < old->count; i++) {
        LitPatch lit = ((const LitPatch *)(old + 1))[i];
        const Patch *patch = brick->patches[lit.place].patch;
        if (patch && patch->born_in <= old->additions)
            relighter->lit[made.count++] = lit;
    }
    for (uint16_t place = old ? old->paused_at : 0; place < brick->patch_capacity; place++) {
        const Patch *patch = brick->patches[place].patch;
        if (!patch || patch->born_in > brick->additions_summed ||
            (only_adds && patch->born_in <= old->additions))
            continue;
        if (!only_adds && tracer->budget->work > pause && is_spent(tracer->budget) &&
            is_stocked(&relighter->field->heap)) {
            made.paused_at = place;
            break;
        }
        vec3s radiance =
            gobo__direct_light_on(tracer, lamp, &emitter, patch, brick->spacing, &rule);
        if (!glms_vec3_eq(radiance, 0))
            relighter->lit[made.count++] =
                (LitPatch){place,
                           {shortened_float(radiance.x), shortened_float(radiance.y),
                            shortened_float(radiance.z)}};
    }
    tracer->budget->work += 100 + 2 * (uint64_t)brick->patch_capacity;
    return made;
}

/* `link` is at the lamp's contribution, or where that would be. False if the contribution has
 * paused. One that is resumed keeps the version that it began with, so a lamp that has moved
 * meanwhile is followed again. */
static bool add_lamp_to_sum(Relighter *relighter, Brick *brick, uint32_t number,
                            Contribution **link)
{
    const Lamp *lamp = &relighter->lamps->all.items[number];
    const Contribution *kept = *link && (*link)->lamp == number ? *link : NULL;
    bool holds = kept && (kept->version == lamp->version || kept->paused_at);
    const LitPatch *lit = relighter->lit;
    uint32_t count;
    if (holds && !kept->paused_at && kept->additions == brick->additions_summed) {
        lit = (const LitPatch *)(kept + 1), count = kept->count;
    } else {
        Contribution made = compute_contribution(relighter, brick, number, holds ? kept : NULL);
        if (kept)
            drop_contribution(relighter, link);
        brick->has_forgotten_lamps |= !gobo__remember_contribution(relighter, link, made);
        if (made.paused_at)
            return false;
        count = made.count;
    }
    for (uint32_t i = 0; i < count; i++) {
        Patch *patch = brick->patches[lit[i].place].patch;
        for (int k = 0; patch && k < 3; k++)
            patch->next_direct.raw[k] += lengthened_float(lit[i].radiance[k]) * lamp->color.raw[k];
    }
    relighter->field->tracer.budget->work += 40 + 5 * (uint64_t)count;
    return true;
}

static void finish_lamp_sum(Brick *brick)
{
    for (uint32_t place = 0; place < brick->patch_capacity; place++) {
        Patch *patch = brick->patches[place].patch;
        if (patch && patch->born_in <= brick->additions_summed)
            patch->direct = glms_vec3_minv(patch->next_direct, glms_vec3_broadcast(MAX_LENGTH));
        if (patch)
            patch->next_direct = glms_vec3_zero();
    }
    brick->next_lamp = 0, brick->additions_lit = brick->additions_summed;
}

bool gobo__relight_brick(Relighter *relighter, Brick *brick)
{
    const Lamps *lamps = relighter->lamps;
    Budget *budget = relighter->field->tracer.budget;
    if (brick->next_lamp == 0) {
        brick->next_lamp = 1, brick->additions_summed = brick->additions;
        brick->needs_lamps = brick->has_forgotten_lamps = false;
    }
    Box box = box_widened(brick->bounds, lamp_margin(brick));
    Contribution **link = &brick->contributions;
    while (*link && (*link)->lamp < brick->next_lamp - 1)
        link = &(*link)->next;
    bool has_begun = false;
    for (uint32_t i = brick->next_lamp - 1; i < lamps->all.count && brick->patch_capacity > 0;
         i++) {
        budget->work += 2;
        if (!boxes_overlap(lamps->bounds.items[i], box))
            continue;
        while (*link && (*link)->lamp < i)
            drop_contribution(relighter, link);
        brick->next_lamp = i + 1;
        if (has_begun && is_spent(budget))
            return false;
        const Lamp *lamp = &lamps->all.items[i];
        budget->work += 30;
        if (glms_vec3_eq(lamp->color, 0) ||
            (lamp->light.type != GOBO_LIGHT_DIRECTIONAL && !gobo__reach_touches(&lamp->reach, box)))
            continue;
        if (!add_lamp_to_sum(relighter, brick, i, link))
            return false;
        link = *link && (*link)->lamp == i ? &(*link)->next : link;
        has_begun = true;
    }
    while (*link)
        drop_contribution(relighter, link);
    finish_lamp_sum(brick);
    budget->work += 100 + 5 * (uint64_t)brick->patch_capacity;
    return true;
}
