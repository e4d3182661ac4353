#include "effects.h"

enum { PUFFS = 40 };

static const float SPLAT_RADIUS = 0.4f;

/* It paints whatever lies within a ragged ball. `centre` is from the context's origin. */
static const char PAINT[] =
    "uniform vec3 centre;\n"
    "void main() {\n"
    "    vec3 away = gobo_scene_position(gl_FragCoord.xy) - centre;\n"
    "    float edge = 0.32 + 0.07 * sin(dot(normalize(away), vec3(9, 7, 8)));\n"
    "    GoboDecal decal = gobo_default_decal();\n"
    "    decal.albedo = vec3(0.9, 0.05, 0.3), decal.gloss = 0.8;\n"
    "    decal.albedo_opacity = decal.gloss_opacity = step(length(away), edge);\n"
    "    gobo_write_decal(decal);\n"
    "}\n";

static const char SMOKE[] =
    "void main() {\n"
    "    float gap = gobo_scene_depth(gl_FragCoord.xy) - gobo_view_depth(position);\n"
    "    float body = smoothstep(0.0, 1.0, 1.0 - length(fragTexCoord));\n"
    "    float alpha = fragColor.a * body * smoothstep(0.0, 0.3, gap);\n"
    "    gobo_write_light(gobo_light_smoke(position, 0.3), alpha, position);\n"
    "}\n";

/* The back of a box around each splat, with no depth test, so that the camera may be inside it. */
static void DrawPaint(const gobo_draw_context *context, void *user)
{
    const Effects *effects = user;
    rlDisableDepthTest();
    rlSetCullFace(RL_CULL_FACE_FRONT);
    for (int i = 0; i < effects->splat_count && i < MOST_SPLATS; i++) {
        Vector3 centre =
            Vector3Subtract(effects->splats[i],
                            (Vector3){context->origin[0], context->origin[1], context->origin[2]});
        SetShaderValue(effects->paint, GetShaderLocation(effects->paint, "centre"), &centre,
                       SHADER_UNIFORM_VEC3);
        BeginLitMode(context, effects->paint);
        DrawCube(effects->splats[i], 2 * SPLAT_RADIUS, 2 * SPLAT_RADIUS, 2 * SPLAT_RADIUS, WHITE);
        EndLitMode();
    }
}

/* It rises from the middle of the hall, in puffs that face the camera. */
static void DrawSmoke(const gobo_draw_context *context, void *user)
{
    static const float CORNERS[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    const Effects *effects = user;
    BeginLitMode(context, effects->smoke);
    rlBegin(RL_QUADS);
    for (int i = 0; i < PUFFS; i++) {
        float id = (float)i, age = fmodf(0.618f * id + 0.1f * (float)GetTime(), 1);
        rlColor4f(1, 1, 1, 0.5f * sinf(PI * age));
        for (int corner = 0; corner < 4; corner++) {
            float at[3] = {sinf(7 * id) * age, 3 * age, cosf(3 * id) * age};
            for (int k = 0; k < 3; k++)
                at[k] += 0.45f * (CORNERS[corner][0] * context->right[k] +
                                  CORNERS[corner][1] * context->up[k]);
            rlTexCoord2f(CORNERS[corner][0], CORNERS[corner][1]);
            rlVertex3f(at[0], at[1], at[2]);
        }
    }
    rlEnd();
    EndLitMode();
}

void LoadEffects(Lighting *lighting, Effects *effects)
{
    *effects = (Effects){.paint = LoadLitShader(lighting, GOBO_GLSL_DECAL, PAINT),
                         .smoke = LoadLitShader(lighting, GOBO_GLSL_LIGHT, SMOKE)};
    const gobo_stage stages[EFFECTS] = {GOBO_STAGE_DECALS, GOBO_STAGE_TRANSPARENT};
    void (*const callbacks[EFFECTS])(const gobo_draw_context *, void *) = {DrawPaint, DrawSmoke};
    for (int i = 0; i < EFFECTS; i++) {
        gobo_custom_draw *custom = &effects->draws[i];
        *custom = gobo_default_custom_draw();
        custom->stage = stages[i], custom->draw = callbacks[i], custom->user = effects;
    }
}

void AddSplat(Effects *effects, Vector3 position)
{
    effects->splats[effects->splat_count++ % MOST_SPLATS] = position;
}
