/* The raylib example's header, against a mock of raylib. */
#include "gobo_raylib.h"

static Lighting lighting;
static const Camera3D CAMERA = {{0.3f, 3.5f, 4.5f}, {0, 0, 0}, {0, 1, 0}, 60, 0};

static gobo_frame lit_frame(void)
{
    gobo_frame frame = GetLitFrame(&lighting, CAMERA);
    frame.target.framebuffer = scene.frame.target.framebuffer, frame.target.linear = true;
    frame.lights = scene.lights, frame.light_count = scene.frame.light_count;
    return frame;
}

static Texture2D texture_of(int width, const Color *row)
{
    Texture2D texture = {0, width, 1, 1};
    glGenTextures(1, &texture.id);
    glBindTexture(GL_TEXTURE_2D, texture.id);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, row);
    return texture;
}

TEST(one_model_stands_in_two_poses_with_its_colours)
{
    float corners[][3] = {{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1}, {-1, 0, -1}, {1, 0, 1}, {1, 0, -1}};
    float weights[6][4] = {{1}, {1}, {1}, {1}, {1}, {1}};
    Mesh mesh = {6, 2, corners[0], .boneWeights = weights[0], .boneIndices = scratch(24)};
    MaterialMap maps[MATERIAL_MAPS] = {
        {texture_of(1, &(Color){255, 153, 51, 255}), {200, 255, 255, 255}, 0}};
    Matrix bone;
    Model model = {MatrixTranslate(0, 0.5f, 0), &bone, 1, 1, &(int){0}, &mesh,
                   &(Material){maps},           {1}};
    assert_true(InitLighting(&lighting));
    LitModel lit = LoadLitModel(&lighting, model);
    assert_int_equal(maps[0].texture.mipmaps, 2);
    add_three_lights();
    for (int side = -1; side <= 1; side += 2) {
        bone = MatrixTranslate(1.5f * (float)side, 0, 0);
        DrawLitModel(&lighting, lit, MatrixTranslate(0, 0, 0.5f), (Color){255, 255, 255, 255});
        gobo_material_desc *material =
            &add_solid(GOBO_SHAPE_PLANE, vec(1.5 * side, 0.5, 0.5), grey(2))->material;
        store(material->color, srgb8(200, 153, 51));
        material->gloss = 0.2f;
    }
    gobo_frame frame = lit_frame();
    assert_ok(RenderLitFrame(&lighting, &frame));
    expect_pixels(read_back(&rig.canvas), reference_color, FILTERED);
    UnloadLitModel(&lighting, lit);
    CloseLighting(&lighting);
    glDeleteTextures(1, &maps[0].texture.id);
    assert_int_equal(rlgl.messages, 0);
}

/* A square with one material of its own, after the default that LoadModel() gives a glTF file. */
static Model gltf_square(MaterialMap maps[MATERIAL_MAPS])
{
    static float corners[][3] = {{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1},
                                 {-1, 0, -1}, {1, 0, 1},  {1, 0, -1}};
    static Mesh mesh = {6, 2, .vertices = corners[0]};
    static MaterialMap plain[MATERIAL_MAPS] = {
        {{rlGetTextureIdDefault(), 1, 1, 1}, {255, 255, 255, 255}, 0}};
    Material *materials = scratch(2 * sizeof *materials);
    static int second = 1;
    materials[0].maps = plain, materials[1].maps = maps;
    return (Model){MatrixTranslate(0, 0, 0), NULL, 1, 2, &second, &mesh, materials, {0}};
}

TEST(a_gltf_model_keeps_its_linear_colours_and_its_metallic_and_roughness_maps)
{
    const Color metals[] = {{51, 51, 51, 255}, {51, 51, 51, 255}};
    MaterialMap maps[MATERIAL_MAPS] = {
        {.color = {204, 102, 51, 255}},
        [MATERIAL_MAP_METALNESS] = {texture_of(2, metals), .value = 1},
        [MATERIAL_MAP_ROUGHNESS] = {texture_of(1, &(Color){153, 153, 153, 255}), .value = 1},
        [MATERIAL_MAP_EMISSION] = {.color = {0, 51, 0, 255}}};
    assert_true(InitLighting(&lighting));
    gobo_stats before, after;
    LitModel lit = LoadLitModel(&lighting, gltf_square(maps));
    DrawLitModel(&lighting, lit, MatrixTranslate(0, 0, 0), (Color){255, 255, 255, 255});
    add_three_lights();
    gobo_material_desc *material = &add_solid(GOBO_SHAPE_PLANE, grey(0), grey(2))->material;
    store(material->color, vec(0.8, 0.4, 0.2));
    material->metallic = material->emissive[1] = 0.2f, material->gloss = 0.4f;
    gobo_frame frame = lit_frame();
    assert_ok(RenderLitFrame(&lighting, &frame));
    expect_pixels(read_back(&rig.canvas), reference_color, FILTERED);
    UnloadLitModel(&lighting, lit);

    assert_ok(gobo_get_stats(lighting.renderer, &before));
    lit = LoadLitModelEx(&lighting, gltf_square(maps), LIT_COLORS_SRGB);
    gobo_material_desc desc;
    assert_ok(gobo_get_material(lighting.renderer, lit.materials[1], &desc));
    assert_near(desc.color[1], 0.133, 0.001);
    UnloadLitModel(&lighting, lit);
    assert_ok(gobo_get_stats(lighting.renderer, &after));
    assert_int_equal(after.gpu_bytes, before.gpu_bytes);
    CloseLighting(&lighting);
    glDeleteTextures(1, &maps[MATERIAL_MAP_METALNESS].texture.id);
    glDeleteTextures(1, &maps[MATERIAL_MAP_ROUGHNESS].texture.id);
    assert_int_equal(rlgl.messages, 0);
}

TEST(foliage_is_masked_a_veil_is_blended_and_a_solid_texture_is_opaque)
{
    static const struct {
        unsigned char alphas[4];
        gobo_alpha_mode mode;
    } CASES[] = {{{255, 255, 250, 255}, GOBO_ALPHA_OPAQUE},
                 {{0, 255, 120, 0}, GOBO_ALPHA_MASK},
                 {{80, 80, 255, 0}, GOBO_ALPHA_BLEND}};
    assert_true(InitLighting(&lighting));
    for (size_t i = 0; i < COUNT(CASES); i++) {
        Color row[4];
        for (int x = 0; x < 4; x++)
            row[x] = (Color){0, 255, 0, CASES[i].alphas[x]};
        MaterialMap maps[MATERIAL_MAPS] = {{texture_of(4, row), {255, 255, 255, 255}, 0}};
        LitModel lit = LoadLitModel(&lighting, gltf_square(maps));
        gobo_material_desc desc;
        assert_ok(gobo_get_material(lighting.renderer, lit.materials[1], &desc));
        assert_int_equal(desc.alpha_mode, CASES[i].mode);
        UnloadLitModel(&lighting, lit);
        glDeleteTextures(1, &maps[0].texture.id);
    }
    CloseLighting(&lighting);
}

static void draw_as_raylib(const gobo_draw_context *context, void *shader)
{
    BeginLitMode(context, *(Shader *)shader);
    /* The camera looks at the world's origin. */
    float16 whole = MatrixToFloatV(MatrixMultiply(rlgl.modelview, rlgl.projection));
    assert_near(hypotf(whole.v[12], whole.v[13]), 0, 1e-5);
    assert_near(whole.v[15], norm(vec(0.3, 3.5, 4.5)), 1e-4);
    EndLitMode();
}

TEST(a_callback_draws_in_gobos_view_and_the_hud_keeps_its_matrices)
{
    assert_true(InitLighting(&lighting));
    Shader shader =
        LoadLitShader(&lighting, GOBO_GLSL_LIGHT,
                      "void main() { gobo_write_light(fragColor.rgb, 1.0, position); }");
    gobo_frame frame = lit_frame();
    frame.custom_draws = add_custom(GOBO_STAGE_TRANSPARENT, draw_as_raylib, &shader);
    frame.custom_draw_count = 1;
    rlgl.projection = MatrixTranslate(1, 0, 0), rlgl.modelview = MatrixTranslate(2, 0, 0),
    rlgl.flushes = 0;
    assert_ok(RenderLitFrame(&lighting, &frame));
    assert_true(rlgl.flushes == 2 && rlgl.projection.rows[3] == 1 && rlgl.modelview.rows[3] == 2);
    CloseLighting(&lighting);
    glDeleteProgram(shader.id);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(one_model_stands_in_two_poses_with_its_colours),
        CASE(a_gltf_model_keeps_its_linear_colours_and_its_metallic_and_roughness_maps),
        CASE(foliage_is_masked_a_veil_is_blended_and_a_solid_texture_is_opaque),
        CASE(a_callback_draws_in_gobos_view_and_the_hud_keeps_its_matrices),
    };
    return RUN(cases);
}
