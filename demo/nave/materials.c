#include "nave/materials.h"

#include "patterns.h"

/* Metres that one copy of each map covers. */
#define ASHLAR_REPEAT 3.2f
#define FLOOR_REPEAT 2.5f
#define PUDDLE_REPEAT 10.0f
#define VAULT_REPEAT 0.9f

static const vec3s LIMESTONE = {{0.56f, 0.5f, 0.42f}}, BRASS = {{0.85f, 0.56f, 0.2f}};

typedef struct Block {
    float to_joint; /* metres */
    float shade;    /* 0 to 1 */
} Block;

static Block find_block(vec2s uv)
{
    const int courses = 8, blocks = 4;
    int course = (int)(uv.y * (float)courses);
    float place = uv.x * (float)blocks + 0.5f * (float)(course % 2) + 0.3f * chance(course, 0);
    float to_joint =
        fminf(fabsf(repeat(place, 1)) / (float)blocks, fabsf(repeat(uv.y, 1 / (float)courses)));
    return (Block){to_joint * ASHLAR_REPEAT, chance(course, 1 + (int)place % blocks)};
}

static vec3s paint_ashlar(vec2s uv, const void *subject)
{
    (void)subject;
    Block block = find_block(uv);
    float shade = 0.78f + 0.26f * block.shade + 0.14f * noise(uv, 8, 3);
    return glms_vec3_scale(LIMESTONE, shade * (1 - 0.4f * inside(block.to_joint - 0.008f, 0.012f)));
}

static vec3s paint_ashlar_relief(vec2s uv, const void *subject)
{
    (void)subject;
    float metres =
        0.008f * glm_smoothstep(0, 0.03f, find_block(uv).to_joint) + 0.006f * noise(uv, 32, 2);
    return xyz(metres / ASHLAR_REPEAT, 0, 0);
}

/* Pale octagons, so that the windows' colours show, with dark keys and fillets between them. */
static vec3s paint_floor(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s tile = xy(fabsf(fraction(2 * uv.x) - 0.5f), fabsf(fraction(2 * uv.y) - 0.5f));
    int column = (int)(2 * uv.x), row = (int)(2 * uv.y);
    float octagon = fmaxf(fmaxf(tile.x, tile.y) - 0.5f, (tile.x + tile.y - 0.8f) * 0.707f);
    vec2s slab = xy(uv.x + chance(column, row), uv.y + chance(row, column + 2));
    float vein = 1 - glm_smoothstep(0, 0.09f, fabsf(noise(slab, 4, 4)));
    vec3s marble = (column + row) % 2 ? xyz(0.56f, 0.53f, 0.48f) : xyz(0.3f, 0.29f, 0.3f);
    marble = glms_vec3_scale(marble, 1 - 0.25f * vein);
    return glms_vec3_lerp(xyz(0.07f, 0.075f, 0.09f), marble, inside(octagon + 0.012f, 0.006f));
}

/* Paints a map of roughness: damp stone, and puddles where it lies low. */
static vec3s paint_puddles(vec2s uv, const void *subject)
{
    (void)subject;
    return xyz(1, glm_lerp(0.2f, 0.75f, glm_smoothstep(-0.05f, 0.25f, noise(uv, 4, 3))), 0);
}

static vec3s paint_vault(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s middle = xy(uv.x - 0.5f, uv.y - 0.5f), corner = xy(repeat(uv.x, 1), repeat(uv.y, 1));
    float gilt = inside(fminf(star(middle, 6, 0.15f), star(corner, 6, 0.1f)), 0.015f);
    return glms_vec3_lerp(xyz(0.05f, 0.09f, 0.24f), xyz(1, 0.7f, 0.25f), gilt);
}

static gobo_material_desc describe(const char *label, vec3s color, float gloss)
{
    gobo_material_desc desc = gobo_default_material_desc();
    desc.label = label;
    glm_vec3_copy(color.raw, desc.color);
    desc.gloss = gloss;
    return desc;
}

static gobo_material_desc describe_glow(const char *label, vec3s color, vec3s emissive)
{
    gobo_material_desc desc = describe(label, color, 0.5f);
    glm_vec3_copy(emissive.raw, desc.emissive);
    return desc;
}

static void repeat_every(gobo_map *map, float metres)
{
    map->transform[0] = map->transform[3] = 1 / metres;
}

static bool create(gobo_renderer *renderer, gobo_material_desc desc, gobo_material *material)
{
    return gobo_create_material(renderer, &desc, material) == GOBO_OK;
}

static bool create_painted(gobo_renderer *renderer, gobo_material_desc desc, Painter *painter,
                           int texels, float metres, gobo_material *material)
{
    repeat_every(&desc.texture, metres);
    Painting painting = {desc.label, texels, texels, painter, NULL};
    return paint_texture(renderer, painting, &desc.texture.texture) &&
           create(renderer, desc, material);
}

static bool create_stone(gobo_renderer *renderer, Materials *materials)
{
    gobo_material_desc ashlar = describe("ashlar", GLMS_VEC3_ONE, 0.15f);
    repeat_every(&ashlar.normal_map, ASHLAR_REPEAT);
    Painting relief = {"ashlar relief", 384, 384, paint_ashlar_relief, NULL};
    gobo_material_desc floor = describe("floor", GLMS_VEC3_ONE, 0.74f);
    repeat_every(&floor.metallic_roughness_map, PUDDLE_REPEAT);
    Painting puddles = {"puddles", 256, 256, paint_puddles, NULL};
    return paint_texture(renderer, puddles, &floor.metallic_roughness_map.texture) &&
           paint_normal_map(renderer, relief, &ashlar.normal_map.texture) &&
           create_painted(renderer, ashlar, paint_ashlar, 384, ASHLAR_REPEAT, &materials->ashlar) &&
           create_painted(renderer, floor, paint_floor, 512, FLOOR_REPEAT, &materials->floor) &&
           create_painted(renderer, describe("vault", GLMS_VEC3_ONE, 0.3f), paint_vault, 128,
                          VAULT_REPEAT, &materials->vault) &&
           create(renderer, describe("moulding", LIMESTONE, 0.25f), &materials->moulding) &&
           create(renderer, describe("marble", xyz(0.5f, 0.46f, 0.42f), 0.75f), &materials->marble);
}

static bool create_fittings(gobo_renderer *renderer, Materials *materials)
{
    gobo_material_desc brass = describe("brass", BRASS, 0.62f);
    gobo_material_desc lantern = describe_glow("lantern", BRASS, xyz(3.2f, 1.5f, 0.35f));
    brass.metallic = lantern.metallic = 1;
    gobo_material_desc glass =
        describe_glow("glass", xyz(0.9f, 0.5f, 0.3f), xyz(0.3f, 0.1f, 0.02f));
    glass.gloss = 0.88f;
    glass.alpha_mode = GOBO_ALPHA_BLEND;
    glass.opacity = 0.25f;
    glass.double_sided = true;
    Painting holes = {"lantern", 256, 128, paint_piercing, NULL};
    return paint_texture(renderer, holes, &lantern.emissive_map.texture) &&
           create(renderer, lantern, &materials->lantern) &&
           create(renderer, brass, &materials->brass) &&
           create(renderer, glass, &materials->glass) &&
           create(renderer, describe_glow("wax", xyz(0.3f, 0.25f, 0.2f), xyz(0.6f, 0.27f, 0.07f)),
                  &materials->wax) &&
           create(renderer, describe_glow("flame", GLMS_VEC3_ZERO, xyz(5, 2.9f, 0.8f)),
                  &materials->flame);
}

static bool create_stained_glass(gobo_renderer *renderer, gobo_material_desc pane,
                                 gobo_material *glass)
{
    glm_vec3_one(pane.color);
    pane.texture = pane.emissive_map;
    pane.transmission = 1;
    return create(renderer, pane, glass);
}

bool create_materials(gobo_renderer *renderer, Materials *materials)
{
    for (int i = 0; i < GLAZING_COUNT; i++) {
        gobo_material_desc pane =
            describe_glow("pane", xyz(0.02f, 0.02f, 0.02f), xyz(1.4f, 1.4f, 1.4f));
        if (!paint_pane(renderer, (Glazing)i, &pane.emissive_map.texture) ||
            !create(renderer, pane, &materials->panes[i]))
            return false;
        if (i == GLAZING_AMBER && !create_stained_glass(renderer, pane, &materials->stained_glass))
            return false;
    }
    return create_stone(renderer, materials) && create_fittings(renderer, materials);
}
