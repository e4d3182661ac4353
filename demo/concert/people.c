#include "concert/people.h"

#include "builder.h"

/* Metres. People face +Z. */
static const float HIP = 0.98f, SHOULDER = 0.5f, BONE = 0.31f, LEG_BONE = 0.49f;

typedef enum Role { SINGER, GUITARIST, DRUMMER, DANCER } Role;

/* A limb hangs from the origin, and is 1 long. */
static void build_limb(Builder *builder)
{
    const vec2s profile[] = {xy(0, -1.1f), xy(0.13f, -1), xy(0.18f, -0.2f), xy(0.15f, 0.05f),
                             xy(0, 0.14f)};
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 8);
}

/* The torso runs from the hips up, and includes the head. */
static void build_torso(Builder *builder)
{
    const vec2s profile[] = {
        xy(0, -0.1f),      xy(0.18f, 0),      xy(0.15f, 0.2f),  xy(0.21f, 0.48f), xy(0.06f, 0.57f),
        xy(0.055f, 0.62f), xy(0.105f, 0.68f), xy(0.11f, 0.77f), xy(0.07f, 0.85f), xy(0, 0.87f)};
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 10);
}

static void build_guitar(Builder *builder)
{
    add_box(builder, xyz(-0.3f, -0.16f, 0.17f), xyz(0.12f, 0.16f, 0.23f));
    add_box(builder, xyz(0.12f, -0.03f, 0.19f), xyz(0.8f, 0.03f, 0.23f));
}

static void add_drum(Builder *builder, vec3s top, float radius, float depth)
{
    const vec2s shell[] = {xy(0, -depth), xy(radius, -depth), xy(radius, 0), xy(0, 0.01f)};
    add_lathe(builder, top, shell, COUNT_OF(shell), 14);
    add_rod(builder, xyz(top.x, 0, top.z), top, 0.015f);
}

static void build_drums(Builder *builder)
{
    for (int side = -1; side <= 1; side += 2) {
        add_drum(builder, xyz(0.25f * (float)side, 0.95f, 0.65f), 0.18f, 0.25f);
        add_drum(builder, xyz(0.7f * (float)side, 0.75f, 0.35f), 0.24f, 0.4f);
        add_drum(builder, xyz(1.05f * (float)side, 1.5f, 0.55f), 0.3f, 0.01f);
    }
    add_drum(builder, xyz(0, 0.62f, 0.8f), 0.36f, 0.6f);
}

/* One of the crowd, with an arm in the air. */
static void build_fan(Builder *builder)
{
    builder->placement = glms_translate_make(xyz(0, HIP, 0));
    build_torso(builder);
    add_rod(builder, xyz(0.17f, SHOULDER - 0.05f, 0), xyz(0.33f, 0.76f, 0), 0.05f);
    add_rod(builder, xyz(0.33f, 0.74f, 0), xyz(0.28f, 1.15f, 0), 0.04f);
    add_rod(builder, xyz(-0.2f, SHOULDER, 0), xyz(-0.27f, -0.1f, 0), 0.05f);
    for (int side = -1; side <= 1; side += 2)
        add_rod(builder, xyz(0.09f * (float)side, 0, 0), xyz(0.12f * (float)side, -HIP, 0), 0.085f);
}

bool create_people(gobo_renderer *renderer, Concert *concert)
{
    return build_mesh(renderer, build_limb, "limb", &concert->limb) &&
           build_mesh(renderer, build_torso, "torso", &concert->torso) &&
           build_mesh(renderer, build_guitar, "guitar", &concert->guitar) &&
           build_mesh(renderer, build_drums, "drums", &concert->drums) &&
           build_mesh(renderer, build_fan, "fan", &concert->fan);
}

/* Radians: out to its side, then forward, and then of the elbow or the knee. */
typedef struct LimbPose {
    float out, forward, bend;
} LimbPose;

static void add_limb(const Concert *concert, Cast *cast, mat4s joint, LimbPose pose, float bone)
{
    joint = glms_rotate_x(glms_rotate_z(joint, pose.out), -pose.forward);
    add_draw(cast, concert->limb, concert->clothes, glms_scale_uni(joint, bone));
    joint = glms_rotate_x(glms_translate(joint, xyz(0, -bone, 0)), -pose.bend);
    add_draw(cast, concert->limb, concert->clothes, glms_scale_uni(joint, bone));
}

/* `swing` runs from -1 to 1 with the beat. `side` is -1 or 1. */
static LimbPose arm_pose(Role role, float side, float swing)
{
    switch (role) {
    case SINGER:
        return side > 0 ? (LimbPose){2.5f + 0.25f * swing, 0, 0.2f} : (LimbPose){0, 1, 2};
    case GUITARIST:
        return side > 0 ? (LimbPose){0.6f, 0.3f, 1.5f} : (LimbPose){0, 0.2f, 1 + 0.3f * swing};
    case DRUMMER:
        return (LimbPose){0.5f * side, 0.9f + 0.5f * side * swing, 1.1f};
    default:
        return (LimbPose){side * (1.9f + 0.7f * side * swing), 0.2f, 0.5f};
    }
}

static void add_performer(const Concert *concert, Cast *cast, Role role, vec3s feet, float phase)
{
    float swing = sinf(phase), crouch = role == DRUMMER ? 0.9f : 0.2f + 0.12f * sinf(2 * phase);
    feet.x += role == DRUMMER ? 0 : 0.7f * sinf(phase / 8);
    mat4s hips = glms_translate_make(along(feet, GLMS_YUP, HIP * cosf(crouch)));
    hips = glms_rotate_y(hips, role == DRUMMER ? 0 : 0.35f * sinf(phase / 4));
    mat4s chest = glms_rotate_z(hips, 0.07f * swing);
    add_draw(cast, concert->torso, concert->clothes, chest);
    for (int i = 0; i < 2; i++) {
        float side = i ? 1.0f : -1.0f;
        add_limb(concert, cast, glms_translate(hips, xyz(0.09f * side, 0, 0)),
                 (LimbPose){0.17f * side, crouch, -2 * crouch}, LEG_BONE);
        add_limb(concert, cast, glms_translate(chest, xyz(0.21f * side, SHOULDER - 0.04f, 0)),
                 arm_pose(role, side, swing), BONE);
    }
    if (role == GUITARIST)
        add_draw(cast, concert->guitar, concert->steel, glms_rotate_z(chest, 0.45f));
    if (role == DRUMMER)
        add_draw(cast, concert->drums, concert->steel, glms_translate_make(feet));
}

static void stage_crowd(const Concert *concert, float seconds, Cast *cast)
{
    enum { ROWS = 6, IN_ROW = 30 };
    for (int i = 0; i < ROWS * IN_ROW; i++) {
        int row = i / IN_ROW;
        float across = (float)(i % IN_ROW) + chance(i, 0) - 0.5f * IN_ROW;
        float jump = 0.12f * fabsf(sinf(GLM_PIf * (seconds / BEAT + 0.4f * chance(i, 1))));
        mat4s place = glms_translate_make(xyz(0.8f * across, jump, 2 + (float)row + chance(i, 2)));
        place =
            glms_scale_uni(glms_rotate_y(place, TURN * chance(i, 3)), 0.9f + 0.15f * chance(i, 4));
        add_draw(cast, concert->fan, concert->drapes, place)->cast_shadow = false;
    }
}

void stage_people(const Concert *concert, float seconds, Cast *cast)
{
    static const struct {
        Role role;
        float x, z;
    } BAND[] = {{SINGER, 0, -1.8f},  {GUITARIST, -3.8f, -2.8f}, {GUITARIST, 3.8f, -2.8f},
                {DRUMMER, 0, -7.6f}, {DANCER, -7.5f, -4},       {DANCER, 7.5f, -4}};
    for (int i = 0; i < COUNT_OF(BAND); i++) {
        float floor = DECK_HEIGHT + (BAND[i].role == DRUMMER ? RISER_HEIGHT : 0);
        add_performer(concert, cast, BAND[i].role, xyz(BAND[i].x, floor, BAND[i].z),
                      GLM_PIf * (seconds / BEAT + 8 * (float)i));
    }
    stage_crowd(concert, seconds, cast);
}
