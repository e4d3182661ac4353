#include "concert/cues.h"

#define FADE_SECONDS 1.5f

typedef enum Gel { WHITE, AMBER, RED, MAGENTA, BLUE, CYAN, GREEN, GEL_COUNT } Gel;

static const vec3s GELS[GEL_COUNT] = {
    {{1, 0.92f, 0.85f}}, {{1, 0.42f, 0.06f}}, {{1, 0.04f, 0.03f}}, {{1, 0.04f, 0.55f}},
    {{0.05f, 0.14f, 1}}, {{0.04f, 0.65f, 1}}, {{0.1f, 1, 0.3f}},
};

/* A head aims at `target`, plus its own place times `fan`, plus a point of an ellipse. */
typedef struct Movement {
    float target[3], fan[3];
    float sway[3]; /* the ellipse's radii in metres */
    float speed;   /* turns of it in a second */
    float wave;    /* turns of it from the middle of the group to either end */
} Movement;

/* What one group does in one cue. */
typedef struct Look {
    Gel gels[2];  /* of the middle of the group, and of its ends */
    float lumens; /* of each head, before its gate */
    float zoom;   /* the half-angle in degrees */
    int every;    /* one head in so many shines */
    Movement move;
    Slot gobo, effect;  /* on the first wheel and on the second */
    float spin, scroll; /* turns and repeats in a second */
    float iris, shutters, frost, focus;
    int facets;
    float spread; /* degrees */
} Look;

/* clang-format off */
#define ON_THE_BAND {{0, 2.1f, -2.4f}, {0.84f, 0, 0}, {0, 0, 0}, 0, 0}
static const Look CUES[CUE_COUNT][GROUP_COUNT] = {
    { /* a fan of columns behind a cone of turning gobos */
        [KEYS] = {{WHITE, WHITE}, 40, 5, 1, ON_THE_BAND, .shutters = 0.17f, .frost = 0.08f},
        [RING] = {{AMBER, AMBER}, 330, 5, 3, .gobo = SPOKES, .spin = 0.12f,
                  .move = {{0, 1.3f, 0.6f}, {1.7f, 0, 0.9f}, {0.5f, 0, 0.5f}, 0.12f, 0}},
        [FLOOR] = {{CYAN, BLUE}, 40, 0.6f, 1,
                   .move = {{0, 14, -7}, {2.3f, 0, 0}, {1, 0, 1.5f}, 0.1f, 0.5f}},
        [TOWERS] = {{MAGENTA, MAGENTA}, 5, 1.2f, 1, .iris = 0.3f,
                    .move = {{0, 1.3f, -5}, {0.6f, 0, 0}, {0, 0, 2}, 0.15f, 1}},
        [ARCH] = {{MAGENTA, MAGENTA}, 60, 0.8f, 6,
                  .move = {{0, 1, 6}, {2.2f, 0, 0}, {0, 1, 0}, 0.1f, 1}},
        [BRIDGE] = {{BLUE, BLUE}, 170, 9, 8, .gobo = TRELLIS, .spin = -0.05f, .focus = 11,
                    .move = {{0, 1.3f, -4}, {1, 0, 0}, {0.4f, 0, 1.5f}, 0.08f, 1.5f}},
        [LIP] = {{WHITE, WHITE}, 45, 0.5f, 9, .spin = 0.1f, .facets = 5, .spread = 7,
                 .move = {{0, 14, -1}, {1.5f, 0, 0}, {0.6f, 0, 0}, 0.1f, 0}},
    },
    { /* fire scrolls behind the gobos, and the floor lights the band from behind */
        [KEYS] = {{AMBER, AMBER}, 25, 7, 1, ON_THE_BAND, .iris = 0.35f, .frost = 0.2f},
        [RING] = {{RED, RED}, 400, 9, 6, .gobo = SUNBURST, .effect = FLAMES, .spin = 0.05f,
                  .scroll = 0.25f, .focus = 9,
                  .move = {{0, 1.3f, -3}, {0.9f, 0, 0.3f}, {1.5f, 0, 1}, 0.1f, 0.5f}},
        [FLOOR] = {{AMBER, AMBER}, 90, 7, 6, .gobo = DOTS, .spin = 0.1f,
                   .move = {{0, 2.9f, -2.5f}, {0.8f, 0, 0}, {1.2f, 0.2f, 0}, 0.12f, 0}},
        [TOWERS] = {{AMBER, WHITE}, 8, 0.6f, 1,
                    .move = {{0, 9, -4}, {0, 0.6f, 0}, {0, 2, 0}, 0.125f, 0}},
        [ARCH] = {{RED, RED}, 14, 0.8f, 1,
                  .move = {{0, 1.3f, -8}, {1, 0, 0}, {1.2f, 0, 0}, 0.25f, 2}},
        [BRIDGE] = {{AMBER, AMBER}, 420, 14, 12, .effect = FLAMES, .scroll = 0.2f, .frost = 0.05f,
                    .move = {{0, 6, -11}, {1.5f, 0, 0}, {0, 1, 0}, 0.05f, 1}},
        [LIP] = {{RED, RED}, 12, 0.8f, 1,
                 .move = {{0, 14, -0.5f}, {1, 0, 0}, {2, 0, 0}, 0.25f, 0.5f}},
    },
    { /* prisms turn over the band and the crowd */
        [KEYS] = {{WHITE, CYAN}, 30, 6, 1, ON_THE_BAND, .shutters = 0.25f},
        [RING] = {{GREEN, CYAN}, 400, 2.5f, 6, .gobo = STARS, .spin = 0.1f, .facets = 6,
                  .spread = 10,
                  .move = {{0, 1.3f, -1}, {1.6f, 0, 0.7f}, {0.6f, 0, 0.6f}, 0.1f, 0}},
        [FLOOR] = {{BLUE, BLUE}, 28, 0.6f, 1,
                   .move = {{0, 14, -8}, {-0.6f, 0, 0}, {2, 0, 0}, 0.06f, 0}},
        [TOWERS] = {{CYAN, CYAN}, 70, 4, 6, .effect = BARS, .spin = 0.05f, .scroll = 0.4f,
                    .move = {{0, 1.5f, -3}, {0.2f, 0, 0}, {2, 0, 1}, 0.1f, 1}},
        [ARCH] = {{WHITE, WHITE}, 70, 0.5f, 12, .spin = -0.12f, .facets = 8, .spread = 8,
                  .move = {{0, 1, 3}, {1.6f, 0, 0}, {2, 1, 0}, 0.07f, 0.5f}},
        [BRIDGE] = {{BLUE, BLUE}, 5, 0.8f, 1,
                    .move = {{0, 1.3f, -1.4f}, {1, 0, 0}, {0, 0, 2.5f}, 0.2f, 1.5f}},
        [LIP] = {{GREEN, GREEN}, 12, 1.2f, 1, .iris = 0.5f,
                 .move = {{0, 14, 2}, {1.8f, 0, 0}, {0, 0, 3}, 0.125f, 0.5f}},
    },
    { /* in the finale, every head sweeps out over the audience */
        [KEYS] = {{WHITE, WHITE}, 45, 8, 1, ON_THE_BAND, .iris = 0.2f, .frost = 0.3f},
        [RING] = {{WHITE, WHITE}, 9, 0.6f, 1,
                  .move = {{0, 1.3f, 7}, {3, 0, 2.4f}, {2, 0, 2}, 0.2f, 0}},
        [FLOOR] = {{MAGENTA, AMBER}, 18, 0.6f, 1,
                   .move = {{0, 14, 3}, {1.9f, 0, 0}, {0, 3, 0}, 0.25f, 1}},
        [TOWERS] = {{BLUE, BLUE}, 18, 0.7f, 1,
                    .move = {{0, 1, 2}, {-0.3f, 1, 0}, {3, 2, 0}, 0.2f, 0.5f}},
        [ARCH] = {{MAGENTA, BLUE}, 22, 1.5f, 1, .gobo = SPOKES, .spin = 0.3f,
                  .move = {{0, 1.5f, -2}, {0.8f, 0, 0}, {2.5f, 0, 1.5f}, 0.2f, 1}},
        [BRIDGE] = {{AMBER, MAGENTA}, 5, 0.6f, 1,
                    .move = {{0, 0, 5}, {1.4f, 0, 0}, {0, 0, 3}, 0.25f, 2}},
        [LIP] = {{WHITE, WHITE}, 8, 0.5f, 1, .spin = 0.25f, .facets = 3, .spread = 9,
                 .move = {{0, 14, 0}, {1.2f, 0, 0}, {2, 0, 2}, 0.2f, 0.5f}},
    },
};
/* clang-format on */

static vec3s aim_of(const Movement *move, Head head, float seconds)
{
    float phase = TURN * (move->speed * seconds + move->wave * head.u);
    vec3s target = glms_vec3_muladd(head.place, from_floats(move->fan), from_floats(move->target));
    target = glms_vec3_muladd(from_floats(move->sway), xyz(sinf(phase), cosf(phase), cosf(phase)),
                              target);
    return glms_normalize(glms_vec3_sub(target, head.place));
}

/* A head's colour in a look, scaled by its dimmer. */
static vec3s color_of(const Look *look, Head head)
{
    vec3s gel = glms_vec3_lerp(GELS[look->gels[0]], GELS[look->gels[1]],
                               glm_smoothstep(0.3f, 0.8f, fabsf(head.u)));
    bool shines = head.index % look->every == look->every / 2;
    return shines ? gel : GLMS_VEC3_ZERO;
}

/* Gobos and prisms cannot fade, so a head dips while it swaps them. */
static bool swaps(const Look *from, const Look *to)
{
    return from->gobo != to->gobo || from->effect != to->effect || from->facets != to->facets;
}

/* The two halves of the rig mirror each other. */
static void set_wheels(const Concert *concert, const Look *look, Head head, float seconds,
                       gobo_light *light)
{
    float turned = copysignf(TURN, head.u) * look->spin * seconds;
    light->cookie = concert->slots[look->gobo];
    light->cookie_mirrored = head.u < 0;
    light->cookie_rotation = turned;
    light->second_cookie = concert->slots[look->effect];
    light->second_cookie_rotation = -0.5f * turned;
    light->second_cookie_offset[0] = light->second_cookie_offset[1] =
        look->scroll * seconds + chance(head.index, (int)head.group);
    light->prism = (gobo_prism){look->facets, glm_rad(look->spread), turned};
}

static void frame_with_shutters(float depth, gobo_light *light)
{
    light->shutter_count = depth > 0 ? GOBO_MAX_SHUTTERS : 0;
    for (int i = 0; i < light->shutter_count; i++)
        light->shutters[i] = (gobo_shutter){TURN / 4 * (float)i, depth};
}

gobo_light play_cues(const Concert *concert, Head head, float seconds)
{
    float played = CUE_COUNT * fraction(seconds / (CUE_COUNT * CUE_SECONDS));
    const Look *from = &CUES[(int)played % CUE_COUNT][head.group];
    const Look *to = &CUES[((int)played + 1) % CUE_COUNT][head.group];
    float fade = glm_smoothstep(1 - FADE_SECONDS / CUE_SECONDS, 1, fraction(played));

    gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
    vec3s aim =
        glms_vec3_lerp(aim_of(&from->move, head, seconds), aim_of(&to->move, head, seconds), fade);
    aim_light(&light, glms_normalize(aim), 0);
    vec3s color = glms_vec3_lerp(color_of(from, head), color_of(to, head), fade);
    glm_vec3_scale(color.raw, swaps(from, to) ? fabsf(1 - 2 * fade) : 1, light.color);
    light.outer_angle = glm_rad(glm_lerp(from->zoom, to->zoom, fade));
    light.inner_angle = 0.9f * light.outer_angle;
    light.intensity =
        glm_lerp(from->lumens, to->lumens, fade) / (GLM_PIf * glm_pow2(light.outer_angle));
    light.range = 36;
    light.beam = light.shadow = true;

    light.iris = glm_lerp(from->iris, to->iris, fade);
    light.blur = glm_lerp(from->frost, to->frost, fade);
    light.focus = (fade < 0.5f ? from : to)->focus;
    frame_with_shutters(glm_lerp(from->shutters, to->shutters, fade), &light);
    set_wheels(concert, fade < 0.5f ? from : to, head, seconds, &light);
    return light;
}
