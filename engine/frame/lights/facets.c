#include "frame/lights/facets.h"

#include "frame/lights/cookie_atlas.h"
#include "frame/lights/light_block.h"
#include "frame/lights/packer.h"
#include "light/gate.h"

_Static_assert(GOBO_MAX_FACETS <= BLOCK_LIGHTS, "a prism is culled as one block");

typedef struct Splitter {
    Lights *lights;
    const Setup *setup;
    bool uses_atlas;
    gobo_light facets[GOBO_MAX_FACETS]; /* one light's facets */
    LightBlock block;                   /* the same facets, to be culled */
} Splitter;

static const gobo_light *source_of(const Splitter *splitter, size_t record)
{
    return &splitter->setup->frame->lights[splitter->lights->packed.items[record].index];
}

static const LightKind *kind_of_record(const Lights *lights, size_t record)
{
    return &lights->kinds.all.items[lights->packed.items[record].kind];
}

static size_t records_needed(const Splitter *splitter, size_t record)
{
    return has_gate(kind_of_record(splitter->lights, record)->traits)
               ? (size_t)facet_count(source_of(splitter, record))
               : 1;
}

static void describe_second_wheel(const Splitter *splitter, const LightKind *kind, Wheels *wheels)
{
    if (kind->second_cookie->image.bottom_up) {
        wheels->second_flip = 1;
        wheels->second_offset[1] = 1 - wheels->second_offset[1];
    }
    LightDetail place = {.traits = (int32_t)gobo__cookie_traits(kind->second_cookie)};
    if (splitter->uses_atlas)
        gobo__point_at_cookie(kind, kind->second_cookie, &place);
    wheels->second_corner = place.cookie_corner;
    wheels->second_size = place.cookie_size;
    wheels->second_traits = place.traits;
    if (wheels->pixel_share > 0 && splitter->setup->renderer->device.anisotropy > 1)
        wheels->taps = max_of(wheels->taps, SWEEP_TAPS);
}

static Gate gate_in_frame(const Splitter *splitter, const gobo_light *light, const LightKind *kind)
{
    Gate gate = gobo__gate_of(light);
    gate.wheels.pixel_share = splitter->setup->frame->cookie_filter == GOBO_FILTER_MIPMAP;
    if (kind->second_cookie)
        describe_second_wheel(splitter, kind, &gate.wheels);
    return gate;
}

/* A facet that is out of view keeps one pixel, since a vertex in its light may still colour pixels
 * in view. */
static void copy_facet_rect(const LightBlock *block, int facet, uint16_t rect[4])
{
    for (int k = 0; k < 4; k++)
        rect[k] = (uint16_t)(block->visible[facet] ? block->rect[k][facet] : k / 2);
}

/* Writes the facets of the light at `record` from `first` on. The details have room. */
static void write_facets(Splitter *splitter, size_t record, size_t first)
{
    Lights *lights = splitter->lights;
    const View *view = &splitter->setup->view;
    const gobo_light *light = source_of(splitter, record);
    const VisibleLight whole = lights->packed.items[record];
    const Detail detail =
        lights->details.items[lights->records.items[record].layers_and_detail >> DETAIL_SHIFT];
    Gate gate = gate_in_frame(splitter, light, kind_of_record(lights, record));

    int count = facet_count(light);
    gobo_light *facets = splitter->facets;
    splitter->block.count = 0;
    for (int i = 0; i < count; i++) {
        facets[i] = gobo__facet_of(light, i);
        add_to_block(&splitter->block, view, &facets[i]);
    }
    if (count > 1)
        gobo__cull_block(&splitter->block, view);

    for (int i = 0; i < count; i++) {
        LightRecord *made = &lights->records.items[first + i];
        gobo__fill_record(lights, &facets[i], whole.kind, view, made);
        point_at_detail(made, lights->details.count);
        lights->packed.items[first + i] = whole;
        if (count > 1)
            copy_facet_rect(&splitter->block, i, lights->packed.items[first + i].rect);
        vec3s axis = gobo__facet_axis(light, i);
        gate.blades.tilt[0] = axis.x, gate.blades.tilt[1] = axis.y;
        lights->details.items[lights->details.count++] = detail;
        lights->details.items[lights->details.count++].wheels = gate.wheels;
        lights->details.items[lights->details.count++].blades = gate.blades;
    }
}

/* Moves the records apart to make room for facets. It goes from the last back, so that none is
 * written over before it has moved. */
static void spread_records(Splitter *splitter, size_t total)
{
    Lights *lights = splitter->lights;
    for (size_t record = lights->records.count, first = total; record-- > 0;) {
        first -= records_needed(splitter, record);
        lights->record_of.items[lights->packed.items[record].index] = (uint32_t)first;
        if (has_gate(kind_of_record(lights, record)->traits)) {
            write_facets(splitter, record, first);
        } else {
            lights->records.items[first] = lights->records.items[record];
            lights->packed.items[first] = lights->packed.items[record];
        }
    }
    lights->records.count = lights->packed.count = total;
}

static void list_facet_beams(const Splitter *splitter)
{
    Lights *lights = splitter->lights;
    size_t whole_beams = lights->beams.count;
    lights->beams.count = 0;
    for (uint32_t record = 0; record < lights->visible; record++)
        if (has_beam(splitter->setup->frame, source_of(splitter, record)))
            lights->beams.items[lights->beams.count++] = record;
    lights->facet_beams = lights->beams.count - whole_beams;
}

bool gobo__give_optics(Lights *lights, const Setup *setup, bool uses_atlas)
{
    enum { DETAILS_FOR_FACET = 3 };
    bool any = false;
    for (size_t i = 0; i < lights->kinds.all.count; i++)
        any |= has_gate(lights->kinds.all.items[i].traits);
    lights->gates = lights->facets = lights->facet_beams = 0;
    if (!any)
        return true;

    Splitter splitter = {.lights = lights, .setup = setup, .uses_atlas = uses_atlas};
    size_t added = 0;
    for (size_t record = 0; record < lights->records.count; record++) {
        size_t needed = records_needed(&splitter, record);
        lights->gates += has_gate(kind_of_record(lights, record)->traits) ? needed : 0;
        lights->facets += record < lights->visible ? needed - 1 : 0;
        added += needed - 1;
    }
    /* Lights that have no record yet must still find room for one. */
    size_t room = setup->frame->light_count + added;
    if (!ARRAY_RESERVE(setup->hooks, &lights->records, room) ||
        !ARRAY_RESERVE(setup->hooks, &lights->packed, room) ||
        !ARRAY_RESERVE(setup->hooks, &lights->beams, lights->beams.count + added) ||
        !ARRAY_RESERVE(setup->hooks, &lights->details,
                       lights->details.count + DETAILS_FOR_FACET * lights->gates))
        return false;
    spread_records(&splitter, lights->records.count + added);
    lights->visible += lights->facets;
    if (lights->beams.count > 0 && lights->facets > 0)
        list_facet_beams(&splitter);
    return true;
}
