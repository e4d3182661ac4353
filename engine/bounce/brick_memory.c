#include "bounce/brick_memory.h"

/* An estimate of the texture's slots that the bricks take, with the columns that go before each
 * brick's slots. */
static double slots_in_use(const Field *field)
{
    return 1.2 * (double)field->regions + 3 * (double)field->brick_count;
}

/* The bricks' memory. The texture counts twice, since the CPU and the GPU each hold it. */
static double bytes_of_bricks(const Field *field)
{
    return 1.1 * (double)field->heap.used_bytes +
           2 * slots_in_use(field) * sizeof(HalfTexel[BAND_ROWS][SLOT_COLUMNS]);
}

static double room_for_bricks(const Solver *solver)
{
    return (1 - HEADROOM_SHARE) * (double)solver->memory_limit - (double)solver->other_bytes;
}

size_t gobo__affordable_bricks(const Solver *solver, double most_bytes)
{
    double count = (double)solver->field.brick_count, slots = slots_in_use(&solver->field);
    double bytes = bytes_of_bricks(&solver->field), room = room_for_bricks(solver);
    double each = (bytes + 4 * SPARSE_BRICK_BYTES) / (count + 4);
    double by_memory = count + (room - bytes) / (room > bytes ? fmin(each, most_bytes) : each);
    double by_texture =
        (double)solver->texels.most_bands * SLOTS_IN_BAND / (slots / (count + 1) + 8);
    return (size_t)fmax(fmin(by_memory, by_texture), 0);
}

bool gobo__is_past_room(const Solver *solver, double share)
{
    return gobo__can_coarsen(&solver->layout) &&
           bytes_of_bricks(&solver->field) >
               room_for_bricks(solver) + share * HEADROOM_SHARE * (double)solver->memory_limit;
}

void gobo__put_off_brick(Solver *solver, Brick *brick)
{
    for (uint32_t place = 0; place < brick->patch_capacity; place++) {
        const Patch *patch = brick->patches[place].patch;
        for (int i = 0; patch && i < patch->surfel_count; i++) {
            Surfel *surfel = &surfels_of(patch)[i];
            if (surfel->instance != NO_INDEX &&
                solver->level.instances.items[surfel->instance].presence >= INSTANCE_GONE)
                surfel->instance = NO_INDEX;
        }
    }
    brick->is_put_off = true, solver->round.missing_bricks++;
}

bool gobo__give_up_brick(Solver *solver, Brick *brick)
{
    Field *field = &solver->field;
    if (!gobo__is_past_room(solver, 0))
        return false;
    const Brick *larger = gobo__brick_around(field, SHOWN, brick->key);
    Box place = box_widened((larger ? larger : brick)->bounds,
                            -0.01f * ldexpf(field->spacing, field->finest));
    bool merges = false, has_built = false;
    EACH_BRICK (field, other) {
        bool is_built = other->age == AGE_FRESH && other->is_reshaped,
             is_there = boxes_overlap(other->bounds, place);
        if (is_built && is_there)
            return false;
        has_built |= is_built, merges |= !larger && is_there && other->age == AGE_DYING;
    }
    if (merges && (!has_built || !gobo__is_past_room(solver, 0.5)))
        return false;
    EACH_BRICK (field, other)
        if (other->age == AGE_DYING && boxes_overlap(other->bounds, place))
            gobo__set_brick_age(field, other, AGE_SETTLED);
        else if (other->age == AGE_FRESH && boxes_overlap(other->bounds, place))
            gobo__remove_brick(field, other), solver->round.missing_bricks++;
    gobo__list_bricks(field, NEWEST);
    if (merges || larger)
        solver->round.place = 0; /* the stage may have passed over the bricks that are kept */
    return true;
}
