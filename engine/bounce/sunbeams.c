#include "bounce/sunbeams.h"

enum { COARSE_ACROSS = 2, FINE_ACROSS = 4 }; /* samples, in a surfel */
enum { NARROW_BEAM = 12 };                   /* coarse samples: no more than these are lit */

typedef struct Survey {
    const Tracer *tracer;
    Ray to_sun;
    Blockers blockers;
    int lit; /* samples */
} Survey;

/* The square that a surfel stands for. Its edges are along the grid, as seen along its main axis.
 */
typedef struct Footprint {
    vec3s middle, edges[2];
} Footprint;

static Footprint footprint_of(const Surfel *surfel, float spacing)
{
    vec3s normal = unpack_direction(surfel->normal);
    int axis = main_axis(normal);
    float side = spacing / SURFELS_ACROSS;
    Footprint footprint = {.middle = surfel->position};
    for (int i = 0; i < 2; i++) {
        int along = (axis + 1 + i) % 3;
        footprint.edges[i].raw[along] = side;
        footprint.edges[i].raw[axis] = -side * normal.raw[along] / normal.raw[axis];
    }
    return footprint;
}

/* Each is from -0.5 to 0.5. */
static vec3s place_in(const Footprint *footprint, float first, float second)
{
    return vec3_along(vec3_along(footprint->middle, footprint->edges[0], first),
                      footprint->edges[1], second);
}

static vec3s sun_at(Survey *survey, vec3s place)
{
    survey->to_sun.from = place;
    survey->tracer->ledger->steps += 2;
    return gobo__passed_light_near(survey->tracer, survey->to_sun, &survey->blockers);
}

static bool is_cut_off(const Survey *survey, vec3s from, vec3s to)
{
    Ray ray = survey->to_sun;
    ray.from = from, ray.reach = glms_vec3_distance(from, to);
    ray.way = glms_vec3_normalize(glms_vec3_sub(to, from));
    return glms_vec3_eq(gobo__passed_light(survey->tracer, ray), 0);
}

/* Most of what is lit is wholly so, which the far corners of the first and last rows can tell. */
static bool is_evenly_lit(Survey *survey, const Patch *patch, float spacing, vec3s *passed)
{
    int count = patch->surfel_count;
    const int corners[] = {0, count / 5, count - 1 - count / 5, count - 1};
    *passed = sun_at(survey, patch->surfels[count / 2].position);
    bool even = !glms_vec3_eq(*passed, 0);
    for (int i = 0; i < 4 && even; i++) {
        Footprint footprint = footprint_of(&patch->surfels[corners[i]], spacing);
        vec3s corner = place_in(&footprint, i < 2 ? -0.45f : 0.45f, i % 2 ? 0.45f : -0.45f);
        even = glms_vec3_eqv(sun_at(survey, corner), *passed);
    }
    return even;
}

/* The samples of a whole patch make a turned grid, so no two are in line along a crack. A footprint
 * may overhang its surface, so a sample that is out of its middle's sight counts as that does. */
static vec3s mean_over_surfel(Survey *survey, const Footprint *footprint, int number, int across)
{
    vec3s at_middle = sun_at(survey, footprint->middle), sum = glms_vec3_zero();
    float rows = (float)(across * SURFELS_ACROSS);
    for (int i = 0; i < across * across; i++) {
        int row = i / across, column = i % across, rows_before = number / SURFELS_ACROSS * across;
        float first =
            (float)row + ((float)(number % SURFELS_ACROSS * across + column) + 0.5f) / rows;
        float second = (float)column + 1 - ((float)(rows_before + row) + 0.5f) / rows;
        vec3s place =
            place_in(footprint, first / (float)across - 0.5f, second / (float)across - 0.5f);
        vec3s passed = sun_at(survey, place);
        if (!glms_vec3_eqv(passed, at_middle) && is_cut_off(survey, footprint->middle, place))
            passed = at_middle;
        survey->lit += !glms_vec3_eq(passed, 0);
        sum = glms_vec3_add(sum, passed);
    }
    return glms_vec3_divs(sum, (float)(across * across));
}

static void sample_patch(Survey *survey, const Patch *patch, float spacing, unsigned wanted,
                         int across, vec3s *passed)
{
    for (int i = 0; i < patch->surfel_count; i++)
        if (wanted >> i & 1) {
            Footprint footprint = footprint_of(&patch->surfels[i], spacing);
            passed[i] = mean_over_surfel(survey, &footprint, i, across);
        }
}

void gobo__pass_sunlight(const Tracer *tracer, const Patch *patch, float spacing, Ray to_sun,
                         unsigned wanted, vec3s passed[MOST_SURFELS])
{
    Survey survey = {tracer, to_sun, .lit = 0};
    if (is_evenly_lit(&survey, patch, spacing, &passed[0])) {
        for (int i = 1; i < patch->surfel_count; i++)
            passed[i] = passed[0];
        return;
    }
    sample_patch(&survey, patch, spacing, wanted, COARSE_ACROSS, passed);
    if (survey.lit > 0 && survey.lit <= NARROW_BEAM)
        sample_patch(&survey, patch, spacing, wanted, FINE_ACROSS, passed);
}
