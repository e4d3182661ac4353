/* A small first-person game in raylib, lit by gobo. Walk with W A S D, look with the mouse or the
 * arrows, throw paint with a click or Enter, and switch the torch with F. */
#include "effects.h"
#include "level.h"
#include "robot.h"

enum { ROBOTS = 20, WORLD_LAYER = 1, WEAPON_LAYER = 2 };

typedef struct Game {
    Lighting lighting;
    Level level;
    Effects effects;
    LitModel robot, weapon;
    ModelAnimation walk;
    Texture2D rings;
    gobo_light torch;
    Camera3D camera;
    bool torch_on;
    long frames;
    float recoil; /* metres */
} Game;

static void LoadGame(Game *game)
{
    Lighting *lighting = &game->lighting;
    game->level = LoadLevel(lighting);
    LoadEffects(lighting, &game->effects);
    game->robot = LoadLitModel(lighting, GenRobot());
    game->walk = GenRobotWalk(game->robot.model);
    Model weapon = LoadModelFromMesh(GenMeshCylinder(0.035f, 0.5f, 16));
    weapon.transform = MatrixRotateX(-PI / 2);
    weapon.materials[0].maps[MATERIAL_MAP_ROUGHNESS].value = 0.35f;
    game->weapon = LoadLitModel(lighting, weapon);

    Image rings = GenImageColor(256, 256, BLACK);
    for (int i = 0; i < 6; i++)
        ImageDrawCircle(&rings, 128, 128, 120 - 20 * i, i % 2 ? GRAY : WHITE);
    game->rings = LoadTextureFromImage(rings);
    UnloadImage(rings);
    game->torch = gobo_default_light(GOBO_LIGHT_SPOT);
    game->torch.cookie = LoadLitCookie(lighting, &game->rings);
    game->torch.intensity = 35, game->torch.range = 25;
    game->torch.inner_angle = 0.25f, game->torch.outer_angle = 0.35f;
    game->torch.shadow = game->torch_on = true;
    game->camera = (Camera3D){{1.5f, 1.7f, 7.8f}, {0, 1.3f, 0}, {0, 1, 0}, 60, CAMERA_PERSPECTIVE};
}

static void UpdateGame(Game *game)
{
    Camera3D *camera = &game->camera;
    Vector3 before = camera->position;
    if (++game->frames > 3) /* the pointer jumps as it is captured */
        UpdateCamera(camera, CAMERA_FIRST_PERSON);
    if (IsBlocked(&game->level, camera->position)) {
        camera->target = Vector3Add(camera->target, Vector3Subtract(before, camera->position));
        camera->position = before;
    }
    Ray aim = {camera->position,
               Vector3Normalize(Vector3Subtract(camera->target, camera->position))};
    game->recoil *= expf(-8 * GetFrameTime());
    if (IsMouseButtonPressed(MOUSE_BUTTON_LEFT) || IsKeyPressed(KEY_ENTER)) {
        AddSplat(&game->effects, ShootLevel(&game->level, aim).point);
        game->recoil = 0.1f;
    }
    game->torch_on ^= IsKeyPressed(KEY_F);
    Matrix head = MatrixInvert(GetCameraMatrix(*camera));
    StoreVector(game->torch.position, Vector3Transform((Vector3){-0.3f, -0.25f, 0}, head));
    StoreVector(game->torch.direction, aim.direction);
}

/* The robots walk in two rings that turn opposite ways. */
static void DrawRobots(Game *game)
{
    float seconds = (float)GetTime();
    for (int i = 0; i < ROBOTS; i++) {
        float id = (float)i, radius = i % 2 ? 4.4f : -2.6f;
        UpdateModelAnimation(game->robot.model, game->walk, 18 * seconds + 5 * id);
        Matrix place = MatrixMultiply(MatrixTranslate(radius, 0, 0),
                                      MatrixRotateY(2 * PI * id / ROBOTS - seconds / radius));
        DrawLitModel(&game->lighting, game->robot, place, ColorFromHSV(18 * id, 0.5f, 0.95f));
    }
}

static void DrawWeapon(Game *game)
{
    Matrix held = MatrixMultiply(MatrixTranslate(0.2f, -0.2f, game->recoil - 0.25f),
                                 MatrixInvert(GetCameraMatrix(game->camera)));
    gobo_draw *draw = DrawLitModel(&game->lighting, game->weapon, held, ORANGE);
    if (draw)
        draw->layers = WEAPON_LAYER, draw->cast_shadow = false;
}

/* Gives how many draw calls gobo made. */
static size_t RenderView(Game *game, const gobo_frame *frame)
{
    gobo_stats stats = {0};
    RenderLitFrame(&game->lighting, frame);
    gobo_get_stats(game->lighting.renderer, &stats);
    return stats.draw_calls;
}

static void DrawGame(Game *game)
{
    DrawLevel(&game->lighting, &game->level);
    DrawRobots(game);
    DrawWeapon(game);
    gobo_light lights[LAMPS + 1];
    memcpy(lights, game->level.lamps, sizeof game->level.lamps);
    lights[LAMPS] = game->torch;

    gobo_frame world = GetLitFrame(&game->lighting, game->camera);
    gobo_set_quality(&world, GOBO_QUALITY_MEDIUM);
    StoreColor(world.ambient, (Color){100, 98, 105, 255});
    world.lights = lights, world.light_count = LAMPS + game->torch_on;
    gobo_frame weapon = world; /* drawn over the world, so that it never enters a wall */
    weapon.layers = WEAPON_LAYER, weapon.target.overlay = true;
    world.layers = WORLD_LAYER, world.bloom = 0.08f;
    world.custom_draws = game->effects.draws, world.custom_draw_count = EFFECTS;
    size_t calls = RenderView(game, &world);
    calls += RenderView(game, &weapon);
    EndLighting(&game->lighting);

    DrawCircle(GetScreenWidth() / 2, GetScreenHeight() / 2, 2, WHITE);
    DrawText(TextFormat("%d robots   %d draw calls   %d splats", ROBOTS, (int)calls,
                        game->effects.splat_count),
             10, 10, 20, WHITE);
    DrawFPS(10, 34);
}

int main(void)
{
    static Game game;
    SetConfigFlags(FLAG_WINDOW_RESIZABLE | FLAG_VSYNC_HINT);
    InitWindow(960, 540, "gobo in raylib");
    if (!IsWindowReady() || !InitLighting(&game.lighting))
        return 1;
    LoadGame(&game);
    DisableCursor();
    while (!WindowShouldClose()) {
        UpdateGame(&game);
        BeginDrawing();
        DrawGame(&game);
        EndDrawing();
    }
    CloseLighting(&game.lighting);
    CloseWindow();
    return 0;
}
