/* The CPU's evaluators of a light and of a material, against the GLSL, over every field. */
#include "inside.h"
#include "options.h"

enum { SIDE = 128 };

static Show *show;
static double metres; /* across the picture */

static void for_each_choice(double width, void (*check)(void))
{
    Choice *choices;
    size_t count = cover_all_pairs(7, &choices);
    gobo_camera camera = camera_at(vec(0, 9, 0), grey(0));
    store(camera.up, vec(0, 0, -1));
    camera.ortho_height = (float)(metres = width);
    use_canvas(SIDE, SIDE, true);
    use_camera(camera);
    show = open_show();
    for (size_t i = 0; i < count; i++) {
        NOTE("choice %zu", i);
        set_show(show, &choices[i]);
        check();
    }
    end_evaluating();
    close_show(show);
}

static void find_ground(double x, double y, float point[3])
{
    store(point, vec((x / SIDE - 0.5) * metres, 0, (0.5 - y / SIDE) * metres));
}

/* The few pixels on a seam or a hard edge are filtered differently. */
static void expect_twin(const gobo_frame *frame, Oracle oracle, double tolerance)
{
    assert_ok(gobo_render(show->renderer, frame));
    Shot shot = read_back(&rig.canvas), expected = picture_of(oracle);
    int unlike = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        Vec seen = pixel(shot, i % SIDE, i / SIDE), right = pixel(expected, i % SIDE, i / SIDE);
        unlike += norm(sub(seen, right)) > tolerance * norm(right) + 0.005;
    }
    if (unlike > SIDE * SIDE / 16)
        expect_pixels(shot, oracle, (Tolerance){tolerance, 0.005, 0});
}

/* ---- Lights ---- */

static Vec lit_ground(const Scene *world, double x, double y)
{
    (void)world;
    float point[3], delivered[3], toward[3];
    find_ground(x, y, point);
    light_on_cpu(point, delivered, toward);
    return scale(load(delivered), fmaxf(toward[1], 0));
}

/* Under Blinn, a white matte floor shows E N.L. */
static void check_light(void)
{
    gobo_material_desc matte = gobo_default_material_desc();
    matte.gloss = 0;
    assert_ok(gobo_update_material(show->renderer, show->draw.material, &matte));
    gobo_draw floor = gobo_default_draw(show->draws[FLOOR].mesh, show->draw.material);
    floor.transform[0] = floor.transform[10] = 20, floor.transform[13] = -0.5f;
    gobo_frame frame = scene.frame;
    frame.shading = GOBO_SHADING_BLINN;
    frame.draws = &floor, frame.draw_count = 1;
    frame.lights = &show->light, frame.light_count = 1;

    evaluate_light(show->renderer, &show->light);
    /* A surface integrates an area light's rectangle, where the CPU and beams take a disc. */
    expect_twin(&frame, lit_ground, show->light.type == GOBO_LIGHT_AREA ? 0.08 : 0.03);
}

TEST(a_light_delivers_the_same_on_the_cpu)
{
    for_each_choice(6, check_light);
}

/* ---- Materials ---- */

static const double AMBIENT = 0.7;
static const Vec BEHIND = {0.3, 0.6, 0.9};

static CpuMaterial card_at(double x, double y)
{
    float point[3];
    find_ground(x, y, point);
    return material_on_cpu(point);
}

/* The manual's formulas, for even light and a view along the normal. */
static Vec shown_card(const Scene *world, double x, double y)
{
    (void)world;
    CpuMaterial sample = card_at(x, y);
    Vec albedo = load(sample.albedo), passed = load(sample.transmittance);
    Vec matte = mix(albedo, load(sample.through_color), sample.translucency);
    Vec light = along(times(albedo, load(sample.baked)), matte, AMBIENT * sample.occlusion);
    Vec own = along(load(sample.emissive), light, 1 - sample.clear);
    if (show->frame.shading == GOBO_SHADING_PBR) {
        Vec mirrored = mix(grey(0.04), albedo, sample.metallic);
        Vec tint = times(albedo, load(sample.unabsorbed));
        passed = sub(passed, times(mirrored, scale(tint, sample.clear * sample.cover)));
    }
    bool added = show->material.alpha_mode == GOBO_ALPHA_ADD;
    return along(added ? BEHIND : times(BEHIND, passed), own, sample.cover);
}

static Vec gloss_of_card(const Scene *world, double x, double y)
{
    (void)world;
    CpuMaterial sample = card_at(x, y);
    return grey(sample.cover * sample.gloss);
}

static void check_material(void)
{
    /* The CPU follows only matte light. */
    gobo_material_desc *desc = &show->material, plain = gobo_default_material_desc();
    desc->ior = plain.ior, desc->reflectance = desc->reflectance_color[0] = 1;
    desc->reflectance_map = desc->reflectance_color_map = plain.reflectance_map;
    desc->sheen[1] = desc->clearcoat = 0;
    desc->shader = plain.shader;
    assert_ok(gobo_update_material(show->renderer, show->draw.material, desc));
    gobo_draw card = gobo_default_draw(card_of(show), show->draw.material);
    memcpy(card.tint, show->draw.tint, sizeof card.tint);
    gobo_frame frame = scene.frame;
    frame.shading = show->frame.shading;
    frame.draws = &card, frame.draw_count = 1;
    store(frame.ambient, grey(AMBIENT));
    store(frame.background, BEHIND);

    evaluate_material(show->renderer, &card, frame.shading);
    expect_twin(&frame, shown_card, 0.03);
    frame.debug_view = GOBO_VIEW_GLOSS;
    if (desc->lighting == GOBO_LIGHTING_PIXEL && desc->alpha_mode <= GOBO_ALPHA_MASK &&
        desc->transmission == 0)
        expect_twin(&frame, gloss_of_card, 0.03);
}

TEST(a_material_is_the_same_on_the_cpu)
{
    for_each_choice(1, check_material);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_light_delivers_the_same_on_the_cpu),
        CASE(a_material_is_the_same_on_the_cpu),
    };
    return RUN(cases);
}
