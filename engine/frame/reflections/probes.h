/* The reflection probes that a renderer keeps: where they stand, and which of their faces no longer
 * show the level. Makes no GL call.
 *
 *   free --placed--> new --six faces drawn--> live --unwanted--> leaving --faded out--> free
 */
#ifndef GOBO_FRAME_REFLECTIONS_PROBES_H
#define GOBO_FRAME_REFLECTIONS_PROBES_H

#include "frame/view/level_view.h"
#include "frame/world/world.h"
#include "layouts/reflections.h"

enum { PROBE_FACES = 6, ALL_PROBE_FACES = (1 << PROBE_FACES) - 1 };

#define EVERYWHERE box_around(glms_vec3_zero(), glms_vec3_broadcast(2 * MAX_LENGTH))

typedef enum ProbeState { PROBE_FREE, PROBE_NEW, PROBE_LIVE, PROBE_LEAVING } ProbeState;

typedef struct Probe {
    ProbeState state;
    vec3s position;
    float near_plane;
    float weight;                  /* from 0 to 1, as it fades in or out */
    uint8_t stale_faces;           /* a bit for each */
    uint8_t drawn_faces;           /* a bit for each face drawn since it was placed */
    int next_face;                 /* faces take turns, so that a small budget starves none */
    uint64_t stale_since, used_in; /* the frames in which it went stale, and was last used */
} Probe;

/* A glossy point that some view shows, or what that reflects. */
typedef struct GlossyPoint {
    vec3s position, normal;
    float distance; /* metres from the eye that saw it */
    int votes;
} GlossyPoint;

enum { SURVEY_FRAMES = 8, RAYS_IN_FRAME = 16, SURVEYED_VIEWS = 4 };

/* The glossy points in view are gathered over SURVEY_FRAMES frames, and then given probes. */
typedef struct GlossSurvey {
    GlossyPoint points[SURVEYED_VIEWS * SURVEY_FRAMES * (2 * RAYS_IN_FRAME + 1)];
    size_t count;
    uint64_t ends_in;                 /* the frame that ends this survey; 0 while none is needed */
    bool is_outdated;                 /* something has changed since this survey began */
    uint64_t cameras[SURVEYED_VIEWS]; /* hashes of the last cameras that were surveyed */
    vec3s eyes[SURVEYED_VIEWS];
    size_t camera_count;
    uint64_t next_cut_in; /* the first frame that may survey all at once again */
} GlossSurvey;

/* Draws or lights, with the space that each of them changes. */
typedef struct Watched {
    Tracker tracker;
    ARRAY(Box) bounds[2]; /* a box for each item of the tracker's list, and of its last list */
} Watched;

typedef struct ProbeFace {
    int probe, face;
} ProbeFace;

/* A zeroed Probes has no probes, and no room for any. */
typedef struct Probes {
    int capacity;
    Probe all[MOST_PROBES];
    GlossSurvey survey;
    Watched draws, lights;
    IndexList shadowed; /* the frame's lights that have shadows */
    uint64_t settings;  /* a hash of what changes all probes at once */
    LevelView level;
    uint64_t updated_in; /* 1 + the frame of the last update */

    /* The rest is for the present view. */
    bool holds_level;
    ProbeFace due[MOST_PROBES * PROBE_FACES]; /* the faces to draw, grouped by probe */
    size_t due_count;
    int home; /* the probe in the eye's own air, for points that no probe can see */
} Probes;

typedef struct ProbeInputs {
    const Setup *setup;
    const World *world;
    const Timeline *timeline;
    bool wants_probe_at_eye; /* for what no ray can find: custom draws, and overlays */
    bool is_over_level;      /* an overlay, behind which some other view has the level */
    bool bounce_changes;
} ProbeInputs;

/* Places probes and chooses the faces to draw. Call it once for each of the host's views, before
 * that is drawn. False when there is no memory. */
bool gobo__plan_probes(Probes *probes, const ProbeInputs *in);
/* Call it after a face that was due has been drawn. True once that face's probe is whole, and can
 * be blurred. */
bool gobo__finish_probe_face(Probes *probes, const gobo_frame *frame, size_t due);
bool gobo__are_probes_settled(const Probes *probes);
/* Frees the probes and resets all but their capacity. */
void gobo__free_probes(const gobo_hooks *hooks, Probes *probes);

/* placement.c */
void gobo__place_probes(Probes *probes, const ProbeInputs *in);
void gobo__take_host_probes(Probes *probes, const ProbeInputs *in);
void gobo__find_home_probe(Probes *probes, const Setup *setup, const World *world);

/* changes.c. Marks the faces that a change may show in. False when there is no memory. */
bool gobo__watch_level(Probes *probes, const ProbeInputs *in);

static inline bool is_probe_shown(const Probe *probe)
{
    return probe->state == PROBE_LIVE || probe->state == PROBE_LEAVING;
}

static inline bool is_probe_kept(const Probe *probe)
{
    return probe->state == PROBE_NEW || probe->state == PROBE_LIVE;
}

static inline bool puts_no_probe_off(const gobo_frame *frame)
{
    return frame->probe_face_budget == SIZE_MAX;
}

#endif
