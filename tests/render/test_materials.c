/* Maps, vertex colours, masks, meshes and transforms. */
#include "fixture.h"

/* The floor's corners, as one interleaved array. */
typedef struct Corner {
    float position[3], uvs[2][2], color[4], tangent[4];
} Corner;

static const Corner CORNERS[] = {
    {{-0.5f, 0, -0.5f}, {{0, 0}, {0, 0}}, {0.2f, 1, 0.6f, 0}, {1, 0, 0, 1}},
    {{-0.5f, 0, 0.5f}, {{0, 1}, {1, 0}}, {0.2f, 0.3f, 0.6f, 0}, {1, 0, 0, 1}},
    {{0.5f, 0, -0.5f}, {{1, 0}, {0, 1}}, {1, 1, 0.6f, 1}, {1, 0, 0, 1}},
    {{0.5f, 0, 0.5f}, {{1, 1}, {1, 1}}, {1, 0.3f, 0.6f, 1}, {1, 0, 0, 1}},
};

static gobo_mesh_desc quad_desc(void)
{
    static const uint16_t INDICES[] = {0, 1, 2, 2, 1, 3};
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = COUNT(CORNERS);
    desc.positions = (gobo_stream){CORNERS[0].position, sizeof(Corner)};
    for (int set = 0; set < 2; set++)
        desc.uvs[set] = (gobo_stream){CORNERS[0].uvs[set], sizeof(Corner)};
    desc.indices = INDICES;
    desc.index_count = COUNT(INDICES);
    desc.index_size = sizeof *INDICES;
    return desc;
}

static const gobo_image *image;

static Texel read_map(const gobo_map *map, const Surface *surface, bool srgb)
{
    const float *t = map->transform;
    double from_u = map->uv_set ? surface->v : surface->u;
    double from_v = map->uv_set ? surface->u : surface->v;
    double u = t[0] * from_u + t[2] * from_v + t[4], v = t[1] * from_u + t[3] * from_v + t[5];
    if (map->filter == GOBO_FILTER_NEAREST) {
        u = (floor(u * image->width) + 0.5) / image->width;
        v = (floor(v * image->height) + 0.5) / image->height;
    }
    return sample(image, u, v, map->wrap_u, map->wrap_v, srgb);
}

static void paint_maps(Surface *surface)
{
    const gobo_material_desc *material = &scene.solids[0].material;
    if (material->texture.texture.id) {
        Texel texel = read_map(&material->texture, surface, true);
        const double gloss_factors[] = {1, texel.alpha, 1 - texel.alpha};
        surface->albedo = times(surface->albedo, texel.color);
        surface->gloss *= gloss_factors[material->gloss_source];
        surface->alpha *= texel.alpha;
    }
    if (material->metallic_roughness_map.texture.id) {
        Vec texel = read_map(&material->metallic_roughness_map, surface, false).color;
        surface->gloss = 1 - (1 - surface->gloss) * texel.y;
        surface->metallic *= texel.z;
    }
    if (material->emissive_map.texture.id)
        surface->emissive =
            times(surface->emissive, read_map(&material->emissive_map, surface, true).color);
    if (material->normal_map.texture.id) {
        Vec bump = along(grey(-1), read_map(&material->normal_map, surface, false).color, 2);
        Vec sideways = along(scale(surface->right, bump.x), surface->up, bump.y);
        surface->normal =
            unit(along(scale(surface->normal, bump.z), sideways, material->normal_scale));
    }
}

static gobo_material_desc *stage_quad(gobo_mesh_desc desc)
{
    clear_scene();
    Solid *quad = add_solid(GOBO_SHAPE_PLANE, grey(0), vec(6, 1, 5));
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &quad->draw->mesh));
    quad->paint = paint_maps;
    add_point(vec(0.5, 3, -0.5), 25, 20);
    image = make_image(4, 3, GOBO_PIXELS_RGBA8, gradient);
    return &quad->material;
}

TEST(uv_sets_transforms_wraps_and_filters)
{
    gobo_map *map = &stage_quad(quad_desc())->texture;
    map->texture = make_texture(image, true);
    store(scene.solids[0].material.color, vec(1, 0.8, 0.9));
    expect_on_every_route(FILTERED);
    memcpy(map->transform, (float[]){1.9f, 0.4f, -0.3f, 1.7f, -0.35f, -0.6f},
           sizeof map->transform);
    for (int i = 0; i < 9; i++) {
        NOTE("case %d", i);
        map->wrap_u = i % 3;
        map->wrap_v = i / 3;
        map->uv_set = i % 2;
        map->filter = i % 4 == 3 ? GOBO_FILTER_NEAREST : GOBO_FILTER_LINEAR;
        expect_on_every_route(FILTERED);
    }
}

TEST(textures_of_every_pixel_format)
{
    gobo_map *map = &stage_quad(quad_desc())->texture;
    for (gobo_pixel_format format = 0; format <= GOBO_PIXELS_RGBA32F; format++) {
        NOTE("format %d", format);
        image = make_image(3, 5, format, gradient);
        map->texture = make_texture(image, true);
        expect_reference(FILTERED);
    }
}

static Texel stripes(double u, double v)
{
    (void)v;
    return (Texel){grey((int)(u * 1024) % 2), 1};
}

TEST(maps_are_mipmapped_in_linear_light)
{
    gobo_map *map = &stage_quad(quad_desc())->texture;
    map->texture = make_texture(make_image(1024, 8, GOBO_PIXELS_RGBA8, stripes), true);
    image = &(gobo_image){1, 1, GOBO_PIXELS_RGBA32F, (float[]){0.5f, 0.5f, 0.5f, 1}};
    expect_on_every_route(FILTERED);
}

TEST(gloss_comes_from_alpha_or_its_inverse)
{
    gobo_material_desc *material = stage_quad(quad_desc());
    material->texture.texture = make_texture(image, true);
    material->gloss = 0.9f;
    material->shininess = 6;
    scene.frame.shading = GOBO_SHADING_BLINN;
    for (gobo_gloss_source source = 0; source <= GOBO_GLOSS_INVERSE_ALPHA; source++) {
        material->gloss_source = source;
        expect_on_every_route(FILTERED);
    }
}

TEST(each_map_has_its_own_coordinates)
{
    gobo_material_desc *material = stage_quad(quad_desc());
    material->texture.texture = material->emissive_map.texture = make_texture(image, true);
    material->metallic_roughness_map.texture = make_texture(image, false);
    material->metallic_roughness_map.uv_set = 1;
    material->emissive_map.transform[0] = -1;
    material->metallic = 0.6f;
    material->gloss = 0;
    store(material->emissive, vec(0.5, 0.2, 1.5));
    expect_on_every_route(FILTERED);
}

static Texel bumps(double u, double v)
{
    return (Texel){along(grey(0.5), unit(vec(u - 0.4, 0.7 - v, 1)), 0.5), 1};
}

TEST(normal_maps_with_and_without_tangents_mirrored_and_from_behind)
{
    for (int i = 0; i < 8; i++) {
        NOTE("case %d", i);
        gobo_mesh_desc desc = quad_desc();
        if (i & 1)
            desc.tangents = (gobo_stream){CORNERS[0].tangent, sizeof(Corner)};
        gobo_material_desc *material = stage_quad(desc);
        image = make_image(4, 4, GOBO_PIXELS_RGBA8, bumps);
        material->normal_map.texture = make_texture(image, false);
        material->normal_scale = 0.7f;
        material->gloss = 0;
        material->double_sided = true;
        scene.draws[0].transform[0] *= i & 2 ? -1 : 1;
        turn(&scene.solids[0], i & 4 ? vec(1, 0, 0.3) : vec(0, 1, 0), i & 4 ? 190 : 30);
        expect_on_every_route(FILTERED);
    }
}

static void paint_corners(Surface *surface)
{
    paint_maps(surface);
    surface->albedo =
        times(surface->albedo, vec(0.2 + 0.8 * surface->u, 1 - 0.7 * surface->v, 0.6));
    surface->alpha *= surface->u;
}

TEST(vertex_colours_tint_and_take_part_in_masks_and_blending)
{
    gobo_mesh_desc desc = quad_desc();
    desc.colors = (gobo_stream){CORNERS[0].color, sizeof(Corner)};
    gobo_material_desc *material = stage_quad(desc);
    scene.solids[0].paint = paint_corners;
    material->texture.texture = make_texture(image, true);
    material->opacity = 0.9f;
    material->alpha_cutoff = 0.27f;
    add_solid(GOBO_SHAPE_PLANE, vec(0, -1, 0), grey(9));
    for (gobo_alpha_mode mode = 0; mode <= GOBO_ALPHA_BLEND; mode++) {
        NOTE("mode %d", mode);
        material->alpha_mode = mode;
        expect_on_every_route(((Tolerance){FILTERED.relative, FILTERED.absolute, 0.2}));
    }
}

TEST(mirrored_sheared_and_flattened_transforms)
{
    add_still_life();
    add_three_lights();
    scene.draws[0].transform[5] = 0;
    scene.draws[2].transform[5] = -0.9f;
    scene.draws[2].transform[4] = 0.5f;
    for (int i = 0; i < 4; i++) {
        Solid *box = add_solid(GOBO_SHAPE_BOX, vec(i - 1.5, 0.4, 2),
                               vec(i & 1 ? -0.7 : 0.7, 0.5, i & 2 ? -0.4 : 0.4));
        box->draw->material = scene.draws[3].material;
        turn(box, vec(1, 2, 0), 20);
    }
    turn(add_solid(GOBO_SHAPE_BOX, vec(0, 1, -2), vec(2, 1.5, 0)), vec(0, 1, 0), 15);
    expect_on_every_route(CLOSE);
}

TEST(back_faces_show_only_when_double_sided)
{
    add_floor();
    add_three_lights();
    for (int i = 0; i < 4; i++) {
        Solid *leaf =
            add_solid(GOBO_SHAPE_PLANE, vec(1.3 * i - 2, 1, 0), vec(i & 1 ? -1 : 1, 1, 1));
        leaf->material.double_sided = i & 2;
        turn(leaf, vec(1, 0, 0), 200);
    }
    expect_on_every_route(CLOSE);
}

TEST(the_built_in_sphere_and_a_divided_plane)
{
    add_still_life();
    add_sun(vec(-0.3, -1, -1), 2);
    assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_SPHERE, 1, &scene.draws[2].mesh));
    /* More vertices than 16-bit indices can name. */
    assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_PLANE, 256, &scene.draws[0].mesh));
    expect_reference(((Tolerance){0.02, 0.002, 0.3}));
}

TEST(derived_normals_do_not_depend_on_the_unit_of_length)
{
    static const float UNITS[] = {1, 1e-5f, 1e-14f, 1e12f};
    for (size_t i = 0; i < COUNT(UNITS); i++) {
        NOTE("unit %g", UNITS[i]);
        static const int ORDER[] = {0, 1, 2, 2, 1, 3};
        float positions[COUNT(ORDER)][3];
        for (size_t k = 0; k < COUNT(ORDER); k++)
            store(positions[k], scale(load(CORNERS[ORDER[k]].position), UNITS[i]));
        gobo_mesh_desc desc = gobo_default_mesh_desc();
        desc.vertex_count = COUNT(ORDER);
        desc.positions.data = positions[0];
        stage_quad(desc);
        gobo_draw scaled = scene.draws[0];
        for (size_t k = 0; k < 3; k++)
            scaled.transform[5 * k] /= UNITS[i];
        scene.frame.draws = &scaled;
        expect_on_every_route(CLOSE);
    }
}

TEST(draws_are_culled_and_repeats_instanced)
{
    add_sun(vec(0.3, -1, -0.5), 2);
    add_solid(GOBO_SHAPE_BOX, grey(0), grey(0.3));
    render();
    size_t for_one = stats().draw_calls;
    for (int i = 1; i < 100; i++) {
        int column = i % 10, row = i / 10;
        Vec place = vec(0.4 * column - 2, 0.4, 0.4 * row - 2.5);
        Vec hidden[] = {vec(0, 0, 50), vec(60, 0, 0), vec(0, 40, 0), vec(0, -900, -1100)};
        Solid *box =
            add_solid(GOBO_SHAPE_BOX, i < 60 ? place : add(place, hidden[i % 4]), grey(0.3));
        box->draw->material = scene.draws[0].material;
    }
    size_t before = spy.draws;
    expect_reference(CLOSE);
    assert_int_equal(stats().draws_visible, 60);
    assert_int_equal(stats().draw_calls, for_one);
    assert_int_equal(spy.draws - before, for_one);

    scene.draws[7].material = rig.materials[7];
    render();
    assert_int_equal(stats().draw_calls, for_one + 1);
}

TEST(a_draw_with_no_material_gets_the_default_one)
{
    Solid *floor = add_floor();
    floor->material = gobo_default_material_desc();
    floor->draw->material.id = 0;
    add_three_lights();
    expect_on_every_route(FILTERED);
}

TEST(an_updated_mesh_shows_at_once_at_any_size)
{
    stage_quad(quad_desc());
    gobo_draw draw = scene.draws[0];
    scene.frame.draws = &draw;
    for (int step = 0; step < 4; step++) {
        NOTE("step %d", step);
        /* It leaves the view and comes back, so stale bounds would cull it. */
        Vec place = step == 1 ? vec(500, 0, 0) : vec(0.1 * step, 0.2 * step, 0);
        float(*positions)[3] = scratch(sizeof *positions * 70000);
        for (int k = 0; k < 70000; k++)
            store(positions[k], add(load(CORNERS[k % 4].position), place));
        gobo_mesh_desc desc = gobo_default_mesh_desc();
        uint32_t last = step == 2 ? 69996 : 0;
        desc.vertex_count = last + 4;
        desc.positions.data = positions[0];
        desc.indices = (uint32_t[]){last, last + 1, last + 2, last + 2, last + 1, last + 3};
        desc.index_count = 6;
        assert_ok(gobo_update_mesh(rig.renderer, draw.mesh, &desc));
        store(scene.draws[0].transform + 12, times(place, vec(6, 1, 5)));
        if (step == 1)
            assert_near(total(render()) + (double)stats().draws_visible, 0, 0);
        else
            expect_on_every_route(CLOSE);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(uv_sets_transforms_wraps_and_filters),
        CASE(textures_of_every_pixel_format),
        CASE(maps_are_mipmapped_in_linear_light),
        CASE(gloss_comes_from_alpha_or_its_inverse),
        CASE(each_map_has_its_own_coordinates),
        CASE(normal_maps_with_and_without_tangents_mirrored_and_from_behind),
        CASE(vertex_colours_tint_and_take_part_in_masks_and_blending),
        CASE(mirrored_sheared_and_flattened_transforms),
        CASE(back_faces_show_only_when_double_sided),
        CASE(the_built_in_sphere_and_a_divided_plane),
        CASE(derived_normals_do_not_depend_on_the_unit_of_length),
        CASE(draws_are_culled_and_repeats_instanced),
        CASE(a_draw_with_no_material_gets_the_default_one),
        CASE(an_updated_mesh_shows_at_once_at_any_size),
    };
    return RUN(cases);
}
