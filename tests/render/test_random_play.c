/* Seeded games of random changes. After each one the picture must be a new renderer's. */
#include "fixture.h"

enum { MOST_PROPS = 10, LIGHTS = 4, MOST_VIEWS = 3, STEPS = 30, SIDE = 96 };

typedef struct Prop {
    Vec place, speed;
    bool present, is_sheet;
} Prop;

/* All that is shown, apart from any renderer. */
typedef struct Game {
    uint32_t seed;
    size_t shadow_budget;
    Prop props[MOST_PROPS];
    gobo_light lights[LIGHTS];
    float sheet_width, cutoff;
    Vec eyes[MOST_VIEWS], eye_speed;
    int views, height;
    gobo_path path;
} Game;

typedef struct Player {
    gobo_renderer *renderer;
    gobo_mesh floor, box, sheet;
    gobo_texture stripes;
    gobo_material masked;
} Player;

static const uint8_t STRIPES[4][4] = {
    {255, 255, 255, 255}, {255, 255, 255, 170}, {255, 255, 255, 85}, {255, 255, 255, 0}};

static gobo_mesh_desc describe_sheet(const Game *game, float positions[6][3])
{
    static const float UVS[6][2] = {{0, 0}, {0, 1}, {1, 0}, {1, 0}, {0, 1}, {1, 1}};
    for (int i = 0; i < 6; i++)
        store(positions[i], vec(game->sheet_width * (UVS[i][0] - 0.5), 0, UVS[i][1] - 0.5));
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = 6;
    desc.positions.data = positions[0];
    desc.uvs[0].data = UVS[0];
    return desc;
}

static gobo_material_desc describe_mask(const Game *game, const Player *player)
{
    gobo_material_desc desc = gobo_default_material_desc();
    desc.alpha_mode = GOBO_ALPHA_MASK;
    desc.alpha_cutoff = game->cutoff;
    desc.texture.texture = player->stripes;
    desc.texture.filter = GOBO_FILTER_NEAREST;
    return desc;
}

static Player join(const Game *game)
{
    Player player;
    float positions[6][3];
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = game->shadow_budget;
    assert_ok(gobo_create_renderer(&desc, &player.renderer));
    assert_ok(gobo_create_shape(player.renderer, GOBO_SHAPE_PLANE, 1, &player.floor));
    assert_ok(gobo_create_shape(player.renderer, GOBO_SHAPE_BOX, 1, &player.box));
    gobo_mesh_desc sheet = describe_sheet(game, positions);
    assert_ok(gobo_create_mesh(player.renderer, &sheet, &player.sheet));
    assert_ok(gobo_create_texture(player.renderer, &(gobo_image){4, 1, GOBO_PIXELS_RGBA8, STRIPES},
                                  NULL, &player.stripes));
    gobo_material_desc mask = describe_mask(game, &player);
    assert_ok(gobo_create_material(player.renderer, &mask, &player.masked));
    return player;
}

/* The views lie side by side. Gives the first failure. */
static gobo_result draw_game(const Game *game, const Player *player, bool cached, size_t *moving)
{
    gobo_draw draws[1 + MOST_PROPS] = {gobo_default_draw(player->floor, (gobo_material){0})};
    draws[0].transform[0] = draws[0].transform[10] = 12;
    gobo_frame frame = scene.frame;
    frame.draws = draws, frame.draw_count = 1;
    frame.lights = game->lights, frame.light_count = LIGHTS;
    frame.path = game->path;
    frame.cache_shadows = cached;
    for (const Prop *prop = game->props; prop < game->props + MOST_PROPS; prop++) {
        if (!prop->present)
            continue;
        gobo_draw *draw = &draws[frame.draw_count++];
        *draw = prop->is_sheet ? gobo_default_draw(player->sheet, player->masked)
                               : gobo_default_draw(player->box, (gobo_material){0});
        store(draw->transform + 12, prop->place);
    }
    gobo_result result = GOBO_OK;
    for (int view = 0; view < game->views && !result; view++) {
        gobo_camera camera = camera_at(game->eyes[view], grey(0));
        frame.target.x = view * SIDE;
        frame.target.width = SIDE;
        frame.target.height = game->height;
        assert_ok(gobo_set_camera(&frame, &camera));
        result = gobo_render(player->renderer, &frame);
        gobo_stats counts;
        assert_ok(gobo_get_stats(player->renderer, &counts));
        *moving += counts.moving_shadow_maps;
    }
    return result;
}

static Vec random_place(Game *game, double height)
{
    return add(vec(0, height, 0), times(random_vec(&game->seed), vec(2.5, 0.3, 2.5)));
}

static Game new_game(uint32_t seed, size_t shadow_budget)
{
    Game game = {seed, shadow_budget, .sheet_width = 2, .cutoff = 0.5f, .views = 1, .height = SIDE};
    for (int i = 0; i < MOST_PROPS; i++)
        game.props[i] = (Prop){random_place(&game, 1.2), grey(0), i < 6, i % 3 == 0};
    for (int i = 0; i < LIGHTS; i++) {
        gobo_light *light = &game.lights[i];
        *light = gobo_default_light(i < GOBO_LIGHT_SPOT ? i : GOBO_LIGHT_SPOT);
        store(light->position, random_place(&game, 4));
        store(light->direction, vec(0.3, -1, 0.1 * i));
        light->intensity = i ? 8 : 0.5f;
        light->shadow = true;
    }
    for (int i = 0; i < MOST_VIEWS; i++)
        game.eyes[i] = add(random_place(&game, 7), vec(0, 0, 4));
    return game;
}

typedef enum Change {
    START,
    ALSO_START,
    STOP,
    REST,
    COME_OR_GO,
    RESHAPE,
    REMASK,
    MOVE_LIGHT,
    WALK,
    CUT,
    RESIZE,
    VIEWS,
    FAIL_ALLOCATION,
    CHANGES
} Change;

/* Gives how many frames to play before the next look. */
static int change(Game *game, const Player *player)
{
    Prop *prop = &game->props[(int)random_between(&game->seed, 0, MOST_PROPS - 0.01f)];
    float amount = random_between(&game->seed, 0, 0.999f), positions[6][3];
    switch ((Change)random_between(&game->seed, 0, CHANGES - 0.01f)) {
    case STOP:
        prop->speed = game->eye_speed = grey(0);
        return 1;
    case REST:
        for (int i = 0; i < MOST_PROPS; i++)
            game->props[i].speed = &game->props[i] == prop ? prop->speed : grey(0);
        return 18;
    case COME_OR_GO:
        prop->present = !prop->present;
        return 1;
    case RESHAPE: {
        game->sheet_width = 1 + 2 * amount;
        gobo_mesh_desc sheet = describe_sheet(game, positions);
        assert_ok(gobo_update_mesh(player->renderer, player->sheet, &sheet));
        return 1;
    }
    case REMASK: {
        game->cutoff = amount;
        gobo_material_desc mask = describe_mask(game, player);
        assert_ok(gobo_update_material(player->renderer, player->masked, &mask));
        return 1;
    }
    case MOVE_LIGHT:
        store(game->lights[1 + (int)(3 * amount)].position, random_place(game, 4));
        return 1;
    case WALK:
        game->eye_speed = scale(random_place(game, 0), 0.02);
        return 3;
    case CUT:
        game->eyes[(int)(MOST_VIEWS * amount)] =
            add(random_place(game, 5 + 5 * amount), vec(0, 0, 4));
        return 1;
    case RESIZE:
        game->height = SIDE / 2 + (int)(amount * SIDE / 2);
        return 1;
    case VIEWS:
        game->views = 1 + (int)(MOST_VIEWS * amount);
        game->path =
            amount * 100 - floorf(amount * 100) < 0.3f ? GOBO_PATH_FORWARD : GOBO_PATH_DEFERRED;
        return 1;
    case FAIL_ALLOCATION: /* which something new must ask for */
        game->props[MOST_PROPS - 1] = (Prop){random_place(game, 1.2), vec(0.1, 0, 0), true, false};
        game->height = game->height % SIDE + 1 + (game->height == SIDE) * SIDE / 2;
        *(amount < 0.5f ? &rig.log.fail_at : &spy.fail_storage_at) =
            1 + (amount < 0.5f ? rig.log.allocations : spy.storage);
        return 2;
    default:
        prop->speed = times(random_vec(&game->seed), vec(0.25, 0, 0.25));
        return 2;
    }
}

static void advance(Game *game)
{
    for (Prop *prop = game->props; prop < game->props + MOST_PROPS; prop++) {
        if (fabs(prop->place.x + prop->speed.x) > 3 || fabs(prop->place.z + prop->speed.z) > 3)
            prop->speed = scale(prop->speed, -1);
        prop->place = add(prop->place, prop->speed);
    }
    game->eyes[0] = add(game->eyes[0], game->eye_speed);
}

/* Leaves the last frame on the canvas. */
static void play_step(Game *game, const Player *player, size_t *moving, int *failures)
{
    for (int frames = change(game, player); frames > 0; frames--) {
        advance(game);
        gobo_result result = draw_game(game, player, true, moving);
        rig.log.fail_at = spy.fail_storage_at = 0;
        if (result) {
            assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
            ++*failures;
        }
    }
}

/* Maps of another size move a shadow's edge by up to a pixel, and may close or open a sliver. */
static void expect_alike(Shot shot, Shot expected)
{
    enum { MOST_SLIVERS = 3 };
    int unlike = 0;
    for (int y = 1; y + 1 < shot->height; y++)
        for (int x = 1; x + 1 < shot->width; x++) {
            double seen = pixel(shot, x, y).x, low = INFINITY, high = 0;
            for (int i = 0; i < 9; i++) {
                double beside = pixel(expected, x + i % 3 - 1, y + i / 3 - 1).x;
                low = fmin(low, beside), high = fmax(high, beside);
            }
            unlike += seen < 0.95 * low - 0.005 || seen > 1.05 * high + 0.005;
        }
    if (unlike > MOST_SLIVERS || total(expected) < 100)
        expect_same(shot, expected, (Tolerance){0.05, 0.005, 0});
}

TEST(every_step_looks_as_it_does_to_a_new_renderer)
{
    size_t moving = 0, unused = 0;
    int failures = 0;
    use_canvas(MOST_VIEWS * SIDE, SIDE, true);
    for (uint32_t seed = 1; seed <= 3; seed++) {
        Game game = new_game(seed, 64 << 20);
        Player veteran = join(&game);
        for (int step = 0; step < STEPS; step++) {
            NOTE("seed %u, step %d", seed, step);
            play_step(&game, &veteran, &moving, &failures);
            Shot played = read_back(&rig.canvas);
            Player newcomer = join(&game);
            assert_ok(draw_game(&game, &newcomer, true, &unused));
            expect_alike(played, read_back(&rig.canvas));
            gobo_destroy_renderer(newcomer.renderer);
        }
        gobo_destroy_renderer(veteran.renderer);
    }
    assert_true(moving > 100 && failures > 0);
}

/* Maps are displaced and shrunk all the time, so only the same renderer knows their sizes. */
TEST(in_a_crowded_atlas_kept_maps_are_the_redrawn_ones)
{
    size_t moving = 0, unused = 0;
    int failures = 0;
    use_canvas(MOST_VIEWS * SIDE, SIDE, true);
    for (uint32_t seed = 4; seed < 12; seed++) {
        Game game = new_game(seed, (size_t)300000 << seed % 4);
        Player player = join(&game);
        for (int step = 1; step <= STEPS; step++) {
            NOTE("seed %u, step %d", seed, step);
            play_step(&game, &player, &moving, &failures);
            if (step % 5)
                continue;
            Game first_view = game;
            first_view.views = 1;
            assert_ok(draw_game(&first_view, &player, true, &moving));
            Shot kept = read_back(&rig.canvas);
            assert_ok(draw_game(&first_view, &player, false, &unused));
            expect_same(kept, read_back(&rig.canvas), IDENTICAL);
        }
        gobo_destroy_renderer(player.renderer);
    }
    assert_true(moving > 100 && failures > 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(every_step_looks_as_it_does_to_a_new_renderer),
        CASE(in_a_crowded_atlas_kept_maps_are_the_redrawn_ones),
    };
    return RUN(cases);
}
