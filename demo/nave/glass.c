#include "nave/glass.h"

#include "nave/plan.h"

#define THROW 30.0f  /* metres from a projector to its pane: far, so that shafts barely spread */
#define REACH 32.0f  /* metres past the pane */
#define TEXEL 0.012f /* metres */
#define LEAD_HALF 0.011f /* metres */
#define BAR_HALF 0.055f  /* metres, of the stone tracery */

static const vec3s SAPPHIRE = {{0.012f, 0.11f, 0.8f}}, AZURE = {{0.04f, 0.4f, 0.95f}},
                   TEAL = {{0.02f, 0.55f, 0.5f}}, RUBY = {{0.85f, 0.02f, 0.045f}},
                   AMBER = {{1, 0.33f, 0.025f}}, GOLD = {{1, 0.62f, 0.12f}},
                   PEARL = {{1, 0.88f, 0.62f}};

/* Colour changes with height in broad bands, since a shaft is seen through its whole width. */
static const struct Scheme {
    const vec3s *ground, *border, *medallions[3], *oculus;
} SCHEMES[] = {
    [GLAZING_SAPPHIRE] = {&SAPPHIRE, &AZURE, {&TEAL, &AZURE, &TEAL}, &AZURE},
    [GLAZING_AMBER] = {&AMBER, &RUBY, {&RUBY, &GOLD, &GOLD}, &TEAL},
    [GLAZING_RUBY] = {&RUBY, &AMBER, {&SAPPHIRE, &RUBY, &AMBER}, &SAPPHIRE},
};

/* A point of a window, as pieces are laid over one another. Distances are in metres. */
typedef struct Glass {
    vec3s color;
    float to_lead, to_stone;
} Glass;

static void inlay(Glass *glass, float shape, vec3s color)
{
    glass->to_lead = shape < 0 ? -shape : fminf(glass->to_lead, shape);
    if (shape < 0)
        glass->color = color;
}

/* Frames `shape` with stone and a coloured border. True inside it. */
static bool open_light(Glass *glass, float shape, vec3s border, vec3s ground)
{
    glass->to_stone = fminf(glass->to_stone, fabsf(shape));
    inlay(glass, shape, border);
    inlay(glass, shape + BAR_HALF + 0.06f, ground);
    return shape < 0;
}

static void inlay_flower(Glass *glass, vec2s point, int petals, float radius, vec3s color)
{
    if (circle(point, radius) > 0.05f)
        return;
    float outline = foil(point, petals, radius);
    inlay(glass, outline, glms_vec3_lerp(color, PEARL, 0.45f));
    inlay(glass, outline + 0.04f, color);
    inlay(glass, star(point, 2 * petals > 8 ? petals : 2 * petals, 0.55f * radius), GOLD);
    inlay(glass, circle(point, 0.16f * radius), RUBY);
}

/* Two lancets under an oculus. `point` is from the middle of the sill. */
static Glass glaze_window(vec2s point, const struct Scheme *scheme)
{
    float outline = pointed_arch(point, WINDOW_HALF_WIDTH, WINDOW_SPRING);
    Glass glass = {*scheme->border, 1, -outline};
    vec2s lancet = xy(fabsf(point.x) - WINDOW_HALF_WIDTH / 2, point.y);
    if (open_light(&glass, pointed_arch(lancet, WINDOW_HALF_WIDTH / 2, LANCET_SPRING),
                   *scheme->border, *scheme->ground)) {
        const float pitch = 1.02f;
        int row = (int)glm_clamp((lancet.y - 0.1f) / pitch, 0, 2);
        vec2s medallion = xy(lancet.x, lancet.y - 0.1f - ((float)row + 0.5f) * pitch);
        inlay_flower(&glass, medallion, 4, 0.46f, *scheme->medallions[row]);
        /* Transoms between the medallions comb the shaft into rays. */
        glass.to_stone = fminf(glass.to_stone, fabsf(fabsf(medallion.y) - pitch / 2) - 0.02f);
    }
    vec2s oculus = xy(point.x, point.y - OCULUS_HEIGHT);
    if (open_light(&glass, circle(oculus, OCULUS_RADIUS), *scheme->ground, *scheme->ground))
        inlay_flower(&glass, oculus, 6, 0.58f, *scheme->oculus);
    return glass;
}

/* Twelve petals around a flower, inside a ring of roundels. */
static Glass glaze_rose(vec2s point)
{
    Glass glass = {RUBY, 1, -circle(point, ROSE_RADIUS)};
    vec2s ray = fold(point, 12), between = fold(glms_vec2_rotate(point, TURN / 24), 12);
    float wedge = fabsf(ray.x) * cosf(TURN / 24) - ray.y * sinf(TURN / 24);
    float petal = fmaxf(fmaxf(wedge, pointed_arch(ray, 0.56f, 2.05f)), -circle(point, 0.85f));
    if (open_light(&glass, petal, AZURE, SAPPHIRE)) {
        inlay(&glass, circle(xy(fabsf(ray.x) + 0.5f, ray.y - 1.4f), 0.62f), TEAL);
        inlay_flower(&glass, xy(ray.x, ray.y - 2.2f), 4, 0.4f, RUBY);
    }
    vec2s roundel = xy(between.x, between.y - 3.17f), bud = xy(ray.x, ray.y - 3.48f);
    if (open_light(&glass, circle(roundel, 0.6f), SAPPHIRE, SAPPHIRE))
        inlay_flower(&glass, roundel, 6, 0.49f, AMBER);
    open_light(&glass, circle(bud, 0.28f), AZURE, PEARL);
    if (open_light(&glass, circle(point, 0.85f), RUBY, RUBY))
        inlay_flower(&glass, point, 8, 0.72f, AMBER);
    return glass;
}

/* Cuts the glass into diamond quarries, each a little lighter or darker than the next. */
static float quarry_shade(vec2s point)
{
    const float size = 0.24f;
    vec2s cell = xy((point.y * 0.7f + point.x) / size, (point.y * 0.7f - point.x) / size);
    float to_lead = fminf(fabsf(repeat(cell.x, 1)), fabsf(repeat(cell.y, 1))) * size;
    float shade = 0.55f + 0.45f * chance((int)floorf(cell.x), (int)floorf(cell.y));
    return shade * (1 - 0.75f * inside(to_lead - 0.6f * LEAD_HALF, TEXEL));
}

/* `point` is from the pane's centre. */
static vec3s transmit(Glazing glazing, vec2s point)
{
    Glass glass = glazing == GLAZING_ROSE
                      ? glaze_rose(point)
                      : glaze_window(xy(point.x, point.y + WINDOW_HEIGHT / 2), &SCHEMES[glazing]);
    float clear =
        inside(BAR_HALF - glass.to_stone, TEXEL) * inside(LEAD_HALF - glass.to_lead, TEXEL);
    return glms_vec3_scale(glass.color, clear * quarry_shade(point));
}

vec2s pane_size(Glazing glazing)
{
    return glazing == GLAZING_ROSE ? xy(2 * ROSE_RADIUS, 2 * ROSE_RADIUS)
                                   : xy(2 * WINDOW_HALF_WIDTH, WINDOW_HEIGHT);
}

static vec3s paint_from_indoors(vec2s uv, const void *subject)
{
    Glazing glazing = *(const Glazing *)subject;
    return transmit(glazing, glms_vec2_mul(xy(uv.x - 0.5f, 0.5f - uv.y), pane_size(glazing)));
}

bool paint_pane(gobo_renderer *renderer, Glazing glazing, gobo_texture *texture)
{
    vec2s texels = glms_vec2_divs(pane_size(glazing), TEXEL);
    Painting painting = {"pane", (int)texels.x, (int)texels.y, paint_from_indoors, &glazing};
    return paint_texture(renderer, painting, texture);
}

typedef struct Lens {
    Glazing glazing;
    vec3s pane_right, position;
    vec3s forward, right, up;
    vec2s half_size; /* of the picture, one metre ahead */
} Lens;

/* Follows the projector's ray to the pane, so that the slant cancels and the two line up. */
static vec3s paint_from_projector(vec2s uv, const void *subject)
{
    const Lens *lens = subject;
    vec3s ray = along(lens->forward, lens->right, (2 * uv.x - 1) * lens->half_size.x);
    ray = along(ray, lens->up, (1 - 2 * uv.y) * lens->half_size.y);
    vec3s normal = glms_cross(lens->pane_right, GLMS_YUP);
    vec3s hit =
        along(lens->position, ray, -glms_dot(lens->position, normal) / glms_dot(ray, normal));
    return transmit(lens->glazing, xy(glms_dot(hit, lens->pane_right), hit.y));
}

static Lens fit_lens(Glazing glazing, vec3s pane_right, vec3s direction)
{
    Lens lens = {
        .glazing = glazing, .pane_right = pane_right, .forward = glms_normalize(direction)};
    lens.position = glms_vec3_scale(lens.forward, -THROW);
    lens.right = glms_vec3_crossn(lens.forward, GLMS_YUP);
    lens.up = glms_cross(lens.right, lens.forward);
    vec2s size = pane_size(glazing);
    for (int i = 0; i < 4; i++) {
        vec3s corner =
            along(xyz(0, side_of(i / 2) * size.y / 2, 0), pane_right, side_of(i) * size.x / 2);
        vec3s ray = glms_vec3_sub(corner, lens.position);
        vec2s place = xy(fabsf(glms_dot(ray, lens.right)), fabsf(glms_dot(ray, lens.up)));
        lens.half_size =
            glms_vec2_maxv(lens.half_size, glms_vec2_divs(place, glms_dot(ray, lens.forward)));
    }
    return lens;
}

bool create_projector(gobo_renderer *renderer, Glazing glazing, vec3s right, vec3s direction,
                      gobo_light *projector)
{
    Lens lens = fit_lens(glazing, right, direction);
    *projector = gobo_default_light(GOBO_LIGHT_SPOT);
    glm_vec3_copy(lens.position.raw, projector->position);
    glm_vec3_copy(lens.forward.raw, projector->direction);
    projector->outer_angle = atanf(lens.half_size.y);
    projector->aspect = lens.half_size.x / lens.half_size.y;
    projector->falloff = GOBO_FALLOFF_NONE;
    projector->range = THROW + REACH;
    vec2s texels = glms_vec2_scale(lens.half_size, 2 * THROW / (1.3f * TEXEL));
    Painting painting = {"window", (int)texels.x, (int)texels.y, paint_from_projector, &lens};
    return paint_flat_cookie(renderer, painting, &projector->cookie);
}
