#include "level.h"

static const float HALF = 9, HEIGHT = 4; /* metres */

static Texture2D TextureFrom(Image image)
{
    Texture2D texture = LoadTextureFromImage(image);
    UnloadImage(image);
    return texture;
}

static BoundingBox Block(Vector3 centre, Vector3 half)
{
    return (BoundingBox){Vector3Subtract(centre, half), Vector3Add(centre, half)};
}

static gobo_light Lamp(Vector3 position, Color color, gobo_cookie cookie)
{
    gobo_light lamp = gobo_default_light(GOBO_LIGHT_SPOT);
    StoreVector(lamp.position, position);
    StoreVector(lamp.direction, (Vector3){0, -1, 0});
    StoreColor(lamp.color, color);
    lamp.intensity = 70, lamp.inner_angle = 0.7f, lamp.outer_angle = 1;
    lamp.cookie = cookie;
    lamp.shadow = true;
    return lamp;
}

Level LoadLevel(Lighting *lighting)
{
    Level level = {.slats = TextureFrom(GenImageChecked(256, 256, 20, 256, WHITE, DARKGRAY))};
    Model block = LoadModelFromMesh(GenMeshCube(1, 1, 1)),
          bulb = LoadModelFromMesh(GenMeshSphere(0.12f, 8, 12));
    block.materials[0].maps[MATERIAL_MAP_ALBEDO].texture =
        TextureFrom(GenImageChecked(512, 512, 32, 32, LIGHTGRAY, (Color){165, 160, 155, 255}));
    bulb.materials[0].maps[MATERIAL_MAP_EMISSION] =
        (MaterialMap){.color = {255, 230, 190, 255}, .value = 30};
    level.block = LoadLitModel(lighting, block);
    level.bulb = LoadLitModel(lighting, bulb);

    level.blocks[0] = Block((Vector3){0, -0.5f, 0}, (Vector3){HALF, 0.5f, HALF});
    level.blocks[1] = Block((Vector3){0, HEIGHT + 0.5f, 0}, (Vector3){HALF, 0.5f, HALF});
    gobo_cookie slats = LoadLitCookie(lighting, &level.slats);
    const Color colors[LAMPS] = {
        {255, 200, 140, 255}, {140, 200, 255, 255}, {255, 140, 140, 255}, {190, 255, 190, 255}};
    for (int i = 0; i < 4; i++) {
        float x = i & 1 ? 1 : -1, z = i & 2 ? 1 : -1;
        Vector3 wall = {i < 2 ? x * HALF : 0, HEIGHT / 2, i < 2 ? 0 : x * HALF};
        level.blocks[2 + i] =
            Block(wall, (Vector3){i < 2 ? 0.2f : HALF, HEIGHT / 2, i < 2 ? HALF : 0.2f});
        level.blocks[6 + i] =
            Block((Vector3){6 * x, HEIGHT / 2, 6 * z}, (Vector3){0.5f, HEIGHT / 2, 0.5f});
        level.lamps[i] = Lamp((Vector3){3 * x, HEIGHT - 0.4f, 3 * z}, colors[i], slats);
    }
    return level;
}

void DrawLevel(Lighting *lighting, const Level *level)
{
    for (int i = 0; i < BLOCKS; i++) {
        BoundingBox box = level->blocks[i];
        Vector3 size = Vector3Subtract(box.max, box.min),
                centre = Vector3Lerp(box.min, box.max, 0.5f);
        DrawLitModel(lighting, level->block, MatrixCompose(centre, QuaternionIdentity(), size),
                     WHITE);
    }
    for (int i = 0; i < LAMPS; i++) {
        const float *at = level->lamps[i].position;
        DrawLitModel(lighting, level->bulb, MatrixTranslate(at[0], at[1] + 0.15f, at[2]), WHITE);
    }
}

bool IsBlocked(const Level *level, Vector3 eye)
{
    for (int i = 0; i < BLOCKS; i++)
        if (CheckCollisionBoxSphere(level->blocks[i], eye, 0.5f))
            return true;
    return false;
}

RayCollision ShootLevel(const Level *level, Ray ray)
{
    RayCollision nearest = {0};
    for (int i = 0; i < BLOCKS; i++) {
        RayCollision hit = GetRayCollisionBox(ray, level->blocks[i]);
        if (hit.hit && (!nearest.hit || hit.distance < nearest.distance))
            nearest = hit;
    }
    return nearest;
}
