#include "frame/reflections/probes.h"

enum { USUAL_FACES = 6 }; /* faces in a frame, by default: MOST_PROBES then take eight frames */
enum { FADING_FRAMES = 8 };
enum { IDLE_FRAMES = 64 }; /* after so many frames unused, a probe is not worth redrawing */

gobo_reflection_probe gobo_default_reflection_probe(void)
{
    return (gobo_reflection_probe){0};
}

static void fade_probes(Probes *probes, const ProbeInputs *in)
{
    const gobo_frame *frame = in->setup->frame;
    float step = puts_no_probe_off(frame) ? 1 : 1.0f / FADING_FRAMES;
    bool is_surveying = probes->survey.ends_in && !frame->reflection_probe_count;
    for (Probe *probe = probes->all; probe < probes->all + MOST_PROBES; probe++) {
        if (probe->state == PROBE_LIVE && probe->stale_faces && is_surveying &&
            in->timeline->frame > probe->used_in + IDLE_FRAMES)
            probe->state = PROBE_LEAVING;
        if (probe->state == PROBE_LIVE)
            probe->weight = min_of(probe->weight + step, 1);
        else if (probe->state == PROBE_LEAVING && (probe->weight -= step) <= 0)
            *probe = (Probe){0};
    }
}

/* New probes are drawn first, and then those that have waited longest. */
static bool is_more_urgent(const Probe *a, const Probe *b)
{
    return a->state != b->state ? a->state == PROBE_NEW : a->stale_since < b->stale_since;
}

static void choose_due_faces(Probes *probes, size_t budget, uint64_t frame)
{
    bool taken[MOST_PROBES] = {0};
    while (probes->due_count < budget) {
        int next = -1;
        for (int i = 0; i < MOST_PROBES; i++)
            if (!taken[i] && is_probe_kept(&probes->all[i]) && probes->all[i].stale_faces &&
                (next < 0 || is_more_urgent(&probes->all[i], &probes->all[next])))
                next = i;
        if (next < 0)
            return;
        taken[next] = true;
        Probe *probe = &probes->all[next];
        for (int i = 0; i < PROBE_FACES && probes->due_count < budget; i++) {
            if (probe->stale_faces >> probe->next_face & 1)
                probes->due[probes->due_count++] = (ProbeFace){next, probe->next_face};
            probe->next_face = (probe->next_face + 1) % PROBE_FACES;
            probe->stale_since = probe->next_face ? probe->stale_since : frame;
        }
    }
}

bool gobo__plan_probes(Probes *probes, const ProbeInputs *in)
{
    const gobo_frame *frame = in->setup->frame;
    uint64_t now = in->timeline->frame + 1;
    bool is_alone =
        frame->target.overlay && !in->is_over_level && frame->level_role != GOBO_LEVEL_BORROWS;
    bool holds = gobo__holds_level(&probes->level, in->timeline, in->setup,
                                   in->world->objects.count, gobo__world_area(in->world));
    bool updates = (holds || is_alone) && probes->updated_in != now;
    probes->holds_level = holds || is_alone;
    probes->due_count = 0;
    if (updates) {
        probes->updated_in = now;
        if (!gobo__watch_level(probes, in))
            return false;
        fade_probes(probes, in);
    }
    if (frame->reflection_probe_count && updates)
        gobo__take_host_probes(probes, in);
    else if (!frame->reflection_probe_count && (updates || !frame->target.overlay))
        gobo__place_probes(probes, in);
    if (updates)
        choose_due_faces(probes, frame->probe_face_budget ? frame->probe_face_budget : USUAL_FACES,
                         now);
    return true;
}

bool gobo__finish_probe_face(Probes *probes, const gobo_frame *frame, size_t due)
{
    ProbeFace drawn = probes->due[due];
    Probe *probe = &probes->all[drawn.probe];
    probe->stale_faces &= (uint8_t) ~(1 << drawn.face);
    probe->drawn_faces |= (uint8_t)(1 << drawn.face);
    if (probe->state == PROBE_NEW && probe->drawn_faces == ALL_PROBE_FACES) {
        probe->state = PROBE_LIVE;
        probe->weight = puts_no_probe_off(frame) ? 1 : 1.0f / FADING_FRAMES;
    }
    return probe->state == PROBE_LIVE &&
           (due + 1 == probes->due_count || probes->due[due + 1].probe != drawn.probe);
}

bool gobo__are_probes_settled(const Probes *probes)
{
    bool settled = !probes->survey.ends_in;
    for (const Probe *probe = probes->all; probe < probes->all + MOST_PROBES; probe++)
        settled &= probe->state == PROBE_FREE ||
                   (probe->state == PROBE_LIVE && !probe->stale_faces && probe->weight == 1);
    return settled;
}

void gobo__free_probes(const gobo_hooks *hooks, Probes *probes)
{
    Watched *lists[] = {&probes->draws, &probes->lights};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        gobo__free_tracker(hooks, &lists[i]->tracker);
        ARRAY_FREE(hooks, &lists[i]->bounds[0]);
        ARRAY_FREE(hooks, &lists[i]->bounds[1]);
    }
    ARRAY_FREE(hooks, &probes->shadowed);
    int capacity = probes->capacity;
    memset(probes, 0, sizeof *probes);
    probes->capacity = capacity;
}
