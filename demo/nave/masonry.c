#include "nave/masonry.h"

#include "nave/plan.h"

enum { ARC_STEPS = 8, ARCH_POINTS = 2 * ARC_STEPS + 1 };

#define EQUILATERAL 1.7320508f /* such an arch's rise over its half width */

/* Walls are built in XY, facing +Z. */
typedef struct Opening {
    float middle, half_width, sill, spring;
} Opening;

/* A pointed arch from its foot at (1, 0) to its tip at (0, 1), as `progress` goes from 0 to 1. */
static vec2s arch_curve(float progress)
{
    float angle = TURN / 6 * progress;
    return xy(2 * cosf(angle) - 1, 2 * sinf(angle) / EQUILATERAL);
}

/* A point of the whole arch, counted from left to right. */
static vec2s arch_point(int index)
{
    vec2s point = arch_curve(1 - fabsf((float)index / ARC_STEPS - 1));
    return xy(index <= ARC_STEPS ? -point.x : point.x, point.y);
}

/* An opening's outline runs from the left end of the sill, over the top, to its right end. */
static Path outline(Opening opening, float z)
{
    Path path = {0};
    bool jambs = opening.sill < opening.spring;
    if (jambs)
        path.points[path.count++] = xyz(opening.middle - opening.half_width, opening.sill, z);
    for (int i = 0; i < ARCH_POINTS; i++) {
        vec2s point = glms_vec2_scale(arch_point(i), opening.half_width);
        path.points[path.count++] =
            xyz(opening.middle + point.x, opening.spring + point.y * EQUILATERAL, z);
    }
    if (jambs)
        path.points[path.count++] = xyz(opening.middle + opening.half_width, opening.sill, z);
    return path;
}

static void add_panel(Builder *builder, vec2s low, vec2s high, float z)
{
    if (low.x < high.x && low.y < high.y)
        add_quad(builder, xyz(low.x, low.y, z), xyz(high.x, low.y, z), xyz(high.x, high.y, z),
                 xyz(low.x, high.y, z));
}

/* A wall from `low` to `high` around an opening that is lined to `depth`. */
static void add_pierced_wall(Builder *builder, vec2s low, vec2s high, Opening opening, float depth)
{
    float left = opening.middle - opening.half_width, right = opening.middle + opening.half_width;
    add_panel(builder, low, xy(left, high.y), 0);
    add_panel(builder, xy(right, low.y), high, 0);
    add_panel(builder, xy(left, low.y), xy(right, opening.sill), 0);
    Path edge = outline(opening, 0);
    int lined = opening.sill > low.y ? edge.count : edge.count - 1;
    for (int i = 0; i < lined; i++) {
        vec3s from = edge.points[i], to = edge.points[(i + 1) % edge.count];
        if (to.x > from.x)
            add_quad(builder, from, to, xyz(to.x, high.y, 0), xyz(from.x, high.y, 0));
        add_quad(builder, to, from, xyz(from.x, from.y, -depth), xyz(to.x, to.y, -depth));
    }
}

static void add_arch_roll(Builder *builder, Opening opening, float z, float radius)
{
    Path path = outline(opening, z);
    add_tube(builder, &path, GLMS_ZUP, radius);
}

static Opening window_at(float middle, float sill)
{
    return (Opening){middle, WINDOW_HALF_WIDTH, sill, sill + WINDOW_SPRING};
}

static void add_window_tracery(Builder *builder, Opening window)
{
    add_arch_roll(builder, window, 0, 0.08f);
    for (int i = 0; i < 2; i++) {
        Opening lancet = {window.middle + side_of(i) * WINDOW_HALF_WIDTH / 2, WINDOW_HALF_WIDTH / 2,
                          window.sill, window.sill + LANCET_SPRING};
        add_arch_roll(builder, lancet, -GLASS_DEPTH, 0.05f);
    }
    add_ring(builder, xyz(window.middle, window.sill + OCULUS_HEIGHT, -GLASS_DEPTH), GLMS_ZUP,
             OCULUS_RADIUS, 0.05f);
}

static void add_string_course(Builder *builder, float half_length, float top, float depth)
{
    add_box(builder, xyz(-half_length, top - 0.1f, 0), xyz(half_length, top, depth));
    add_box(builder, xyz(-half_length, top - 0.22f, 0), xyz(half_length, top - 0.1f, depth / 2));
}

/* Puts the next wall on the plane at `x`, facing the centre line or away from it. */
static void stand_at(Builder *builder, float x, bool inward)
{
    builder->placement =
        glms_rotate_y(glms_translate_make(xyz(x, 0, 0)), (inward ? -TURN : TURN) / 4);
}

static const Opening ARCADE = {0, 2, ARCADE_SPRING, ARCADE_SPRING};

static Opening gallery_arch(int index)
{
    return (Opening){gallery_arch_middle(index), 0.34f, GALLERY_FLOOR, GALLERY_FLOOR + 0.95f};
}

void build_bay_walls(Builder *builder)
{
    const float half = BAY / 2;
    for (int face = 0; face < 2; face++) {
        stand_at(builder, face ? NAVE_WALL : AISLE_START, face);
        add_pierced_wall(builder, xy(-half, ARCADE_SPRING), xy(half, GALLERY_FLOOR), ARCADE,
                         PIER_LINE - NAVE_WALL);
    }
    for (int i = 0; i < GALLERY_ARCHES; i++) {
        Opening arch = gallery_arch(i);
        float left = i == 0 ? -half : arch.middle - GALLERY_PITCH / 2;
        float right = i == GALLERY_ARCHES - 1 ? half : arch.middle + GALLERY_PITCH / 2;
        add_pierced_wall(builder, xy(left, GALLERY_FLOOR), xy(right, GALLERY_TOP), arch, 0.3f);
    }
    add_box(builder, xyz(-half, GALLERY_FLOOR - 0.05f, -0.35f), xyz(half, GALLERY_FLOOR, -0.01f));
    add_panel(builder, xy(-half, GALLERY_FLOOR), xy(half, GALLERY_TOP), -0.3f);
    add_pierced_wall(builder, xy(-half, GALLERY_TOP), xy(half, VAULT_TOP),
                     window_at(0, CLERESTORY_SILL), GLASS_DEPTH);
    stand_at(builder, AISLE_WALL, true);
    add_pierced_wall(builder, xy(-half, 0), xy(half, GALLERY_FLOOR), window_at(0, AISLE_SILL),
                     GLASS_DEPTH);
    /* The wall's outer face. On a wall with no thickness, a shadow's bias lets the sun onto
     * mouldings. */
    stand_at(builder, AISLE_WALL + GLASS_DEPTH, false);
    add_pierced_wall(builder, xy(-half, 0), xy(half, GALLERY_FLOOR), window_at(0, AISLE_SILL), 0);
}

/* A four-part vault over one bay. */
typedef struct Vault {
    float middle, half_width, spring, top;
    bool halved; /* only its right half is built */
} Vault;

static const Vault VAULTS[] = {
    {0, NAVE_WALL, VAULT_SPRING, VAULT_TOP, true},
    {(AISLE_START + AISLE_WALL) / 2, (AISLE_WALL - AISLE_START) / 2, ARCADE_SPRING,
     GALLERY_FLOOR - 0.1f, false},
};

/* `x` and `z` run from -1 to 1, and `rise` from 0 to 1. */
static vec3s vault_point(const Vault *vault, float x, float rise, float z)
{
    return xyz(vault->middle + x * vault->half_width, glm_lerp(vault->spring, vault->top, rise),
               z * BAY / 2);
}

/* One of the eight curved triangles between a ridge, a diagonal rib and the vault's edge. */
static void add_web(Builder *builder, const Vault *vault, vec2s corner, bool lengthwise)
{
    bool mirrored = (corner.x * corner.y > 0) == lengthwise;
    Vertex points[2 * (ARC_STEPS + 1)];
    for (int i = 0; i < COUNT_OF(points); i++) {
        int step = i / 2;
        vec2s arch = arch_point(2 * ARC_STEPS - step);
        float reach = i % 2 == mirrored ? 1 : arch.x;
        vec2s place = glms_vec2_mul(corner, lengthwise ? xy(arch.x, reach) : xy(reach, arch.x));
        vec3s position = vault_point(vault, place.x, arch.y, place.y);
        float arc = 1.35f * (vault->top - vault->spring) * (float)step / ARC_STEPS;
        points[i] =
            (Vertex){.position = position, .uv = xy(lengthwise ? position.z : position.x, arc)};
    }
    add_grid(builder, points, 2, ARC_STEPS + 1);
}

void build_bay_vaults(Builder *builder)
{
    for (const Vault *vault = VAULTS; vault < VAULTS + COUNT_OF(VAULTS); vault++)
        for (int i = vault->halved ? 4 : 0; i < 8; i++)
            add_web(builder, vault, xy(side_of(i / 4), side_of(i / 2)), i % 2);
}

/* A rib runs from a corner of the vault up to the ridge, at `crown`. */
static void add_rib(Builder *builder, const Vault *vault, vec2s corner, vec2s crown, float radius)
{
    Path path = {.count = ARC_STEPS + 1};
    for (int i = 0; i < path.count; i++) {
        vec2s arch = arch_point(i), place = glms_vec2_lerp(crown, corner, -arch.x);
        path.points[i] = vault_point(vault, place.x, arch.y, place.y);
    }
    vec3s chord = glms_vec3_sub(path.points[ARC_STEPS], path.points[0]);
    add_tube(builder, &path, glms_vec3_crossn(chord, GLMS_YUP), radius);
}

static void add_ribs(Builder *builder, const Vault *vault)
{
    for (int i = vault->halved ? 2 : 0; i < 4; i++) {
        vec2s corner = xy(side_of(i / 2), side_of(i));
        add_rib(builder, vault, corner, xy(0, 0), 0.15f);
        if (corner.y < 0)
            add_rib(builder, vault, corner, xy(0, corner.y), 0.22f);
        if (vault->halved)
            add_rib(builder, vault, corner, xy(corner.x, 0), 0.12f);
    }
    if (vault->halved)
        add_rod(builder, vault_point(vault, 0.01f, 1, -1), vault_point(vault, 0.01f, 1, 1), 0.1f);
}

void build_bay_mouldings(Builder *builder)
{
    for (int i = 0; i < COUNT_OF(VAULTS); i++)
        add_ribs(builder, &VAULTS[i]);
    stand_at(builder, NAVE_WALL, true);
    for (int order = 0; order < 3; order++) {
        Opening arch = ARCADE;
        arch.half_width += 0.17f * (float)(order - 1) + (order ? 0 : 0.08f);
        add_arch_roll(builder, arch, order ? 0 : NAVE_WALL - PIER_LINE, order ? 0.09f : 0.2f);
    }
    for (int i = 0; i < GALLERY_ARCHES; i++)
        add_arch_roll(builder, gallery_arch(i), 0, 0.05f);
    add_string_course(builder, BAY / 2, GALLERY_FLOOR, 0.3f);
    add_string_course(builder, BAY / 2, GALLERY_TOP + 0.15f, 0.14f);
    add_window_tracery(builder, window_at(0, CLERESTORY_SILL));
    stand_at(builder, AISLE_WALL, true);
    add_string_course(builder, BAY / 2, AISLE_SILL - 0.1f, 0.25f);
    add_window_tracery(builder, window_at(0, AISLE_SILL));
}

vec3s trace_masonry(int line, float progress, float gap)
{
    vec2s arch = arch_curve(progress);
    float side = side_of(line);
    Vault below_ribs = {0, NAVE_WALL - 0.2f - gap, VAULT_SPRING, VAULT_TOP - 0.2f - gap, true};
    switch (line / 2) {
    case 0:
        return xyz(NAVE_WALL - 0.1f - gap, ARCADE_SPRING + 2.08f * EQUILATERAL * arch.y,
                   side * 2.08f * arch.x);
    case 1:
        return xyz(NAVE_WALL - 0.2f - gap, glm_lerp(1, VAULT_SPRING, progress),
                   side * (BAY / 2 - 0.24f));
    case 2:
        return vault_point(&below_ribs, arch.x, arch.y, side * arch.x);
    default:
        return vault_point(&below_ribs, arch.x, arch.y, -1);
    }
}

/* A round shaft with its base and bell capital. */
static void add_shaft(Builder *builder, vec3s foot, float radius, float top)
{
    float height = top - foot.y;
    const vec2s profile[] = {
        {{radius + 0.09f, 0}},
        {{radius + 0.09f, 0.3f}},
        {{radius, 0.45f}},
        {{radius, height - 0.62f}},
        {{radius + 0.04f, height - 0.58f}},
        {{radius, height - 0.5f}},
        {{radius + 0.13f, height - 0.14f}},
        {{radius + 0.13f, height}},
        {{0, height}},
    };
    add_lathe(builder, foot, profile, COUNT_OF(profile), 10);
}

void build_pier(Builder *builder)
{
    const vec2s plinth[] = {{{PLINTH_RADIUS, 0}}, {{PLINTH_RADIUS, PLINTH_TOP}}, {{0, PLINTH_TOP}}};
    add_lathe(builder, xyz(PIER_LINE, 0, 0), plinth, COUNT_OF(plinth), 8);
    vec3s centre = xyz(PIER_LINE, PLINTH_TOP, 0);
    add_shaft(builder, centre, 0.5f, ARCADE_SPRING);
    for (int i = 0; i < 8; i++) {
        bool to_high_vault = i >= 3 && i <= 5;
        add_shaft(builder, around(centre, 0.56f, TURN * (float)i / 8), i % 2 ? 0.11f : 0.17f,
                  to_high_vault ? VAULT_SPRING : ARCADE_SPRING);
    }
    add_shaft(builder, xyz(AISLE_WALL - 0.1f, 0, 0), 0.22f, ARCADE_SPRING);
}

#define END_WINDOW_PITCH 3.05f

vec3s end_window_sill(int index)
{
    const float middles[END_WINDOWS] = {-7.8f, -END_WINDOW_PITCH, 0, END_WINDOW_PITCH, 7.8f};
    return xyz(middles[index], 3.0f, 0);
}

/* The rose's pane stands just proud of the wall, inside its moulded ring. */
void build_end_wall(Builder *builder)
{
    float left = -AISLE_WALL;
    for (int i = 0; i < END_WINDOWS; i++) {
        vec3s sill = end_window_sill(i);
        float right = i + 1 < END_WINDOWS ? (sill.x + end_window_sill(i + 1).x) / 2 : AISLE_WALL;
        add_pierced_wall(builder, xy(left, 0), xy(right, VAULT_TOP), window_at(sill.x, sill.y),
                         GLASS_DEPTH);
        left = right;
    }
}

void build_end_mouldings(Builder *builder)
{
    for (int i = 0; i < END_WINDOWS; i++)
        add_window_tracery(builder, window_at(end_window_sill(i).x, end_window_sill(i).y));
    add_string_course(builder, AISLE_WALL, end_window_sill(0).y - 0.1f, 0.25f);
    add_string_course(builder, NAVE_WALL, ROSE_HEIGHT - ROSE_RADIUS - 0.35f, 0.2f);
    vec3s centre = xyz(0, ROSE_HEIGHT, 0.03f);
    add_ring(builder, centre, GLMS_ZUP, ROSE_RADIUS + 0.06f, 0.13f);
    add_ring(builder, centre, GLMS_ZUP, ROSE_RADIUS + 0.32f, 0.09f);
}
