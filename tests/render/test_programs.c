/* How many programs there are, what a refused one does, and keeping them between runs. */
#include "host.h"
#include "quirks.h"

enum { MATERIALS = 30, KINDS = 12, MOST_BLOBS = 32 };

/* Each material has its own mix of maps and modes, and each light its own formula. */
static void add_variety(void)
{
    gobo_texture texture = make_texture(make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), true);
    for (int i = 0; i < MATERIALS; i++) {
        int column = i % 6, row = i / 6;
        gobo_material_desc *material =
            &add_solid(GOBO_SHAPE_BOX, vec(column - 2.5, 0, row - 2), grey(0.8))->material;
        gobo_map *maps[] = {&material->texture, &material->normal_map,
                            &material->metallic_roughness_map, &material->emissive_map};
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers */
        for (size_t k = 0; k < COUNT(maps); k++)
            maps[k]->texture.id = i >> k & 1 ? texture.id : 0;
        material->alpha_mode = i < 16   ? GOBO_ALPHA_OPAQUE
                               : i < 24 ? GOBO_ALPHA_MASK
                                        : GOBO_ALPHA_BLEND;
    }
    for (int i = 0; i < KINDS; i++) {
        Lamp *lamp = add_spot(vec(i % 4 - 1.5, 3, i % 3 - 1), grey(0), i % 3 ? 2 : 0.1, 50);
        lamp->light->type = i % 3;
        lamp->light->shadow = i >= 6;
        lamp->light->falloff = i >= 6 ? GOBO_FALLOFF_NONE : lamp->light->falloff;
        if (i / 3 % 2)
            give_cookie(lamp, make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    }
    take_route(FORWARD);
    scene.frame.pixel_lights = gobo_default_frame(1, 1).pixel_lights;
    for (size_t i = 0; i < scene.solid_count; i++)
        assert_ok(gobo_update_material(rig.renderer, rig.materials[i], &scene.solids[i].material));
}

TEST(thirty_materials_under_twelve_kinds_of_light_take_their_sum)
{
    add_variety();
    assert_ok(gobo_start_shaders(rig.renderer, &scene.frame));
    size_t programs = stats().programs;
    print_message("%zu programs\n", programs);
    assert_in_range(programs, MATERIALS + KINDS, 110);
    scene.frame.draws += MATERIALS - 7, scene.frame.draw_count = 2; /* a mask, and a blend */
    for (size_t lights = 0; lights <= KINDS; lights += 3) {
        scene.frame.light_count = lights;
        assert_ok(submit());
    }
    assert_int_equal(stats().programs, programs);
}

TEST(a_pass_that_serves_every_material_lights_each_as_its_own_would)
{
    add_variety();
    scene.frame.draws += 13, scene.frame.draw_count = 13;
    scene.frame.light_count = 3;
    scene.frame.fog = (gobo_fog){.density = 0.1f};
    scene.solids[14].material.transmission = 0.7f;
    scene.frame.pixel_lights = MAX_LIGHTS;
    Shot in_passes = render();
    assert_int_equal(stats().grid_entries, 0);
    take_route(GRID);
    expect_same(in_passes, render(), (Tolerance){0.01, 0.001, 0});
}

TEST(one_warm_up_covers_several_views_and_qualities)
{
    add_still_life();
    add_three_lights();
    for (int pass = 0; pass < 2; pass++) {
        size_t links = spy.links;
        for (int i = 0; i < 4; i++) {
            gobo_frame frame = scene.frame;
            assert_ok(gobo_set_quality(&frame, i % 2 ? GOBO_QUALITY_MEDIUM : GOBO_QUALITY_LOW));
            frame.target.overlay = i / 2;
            assert_ok((pass ? gobo_render : gobo_start_shaders)(rig.renderer, &frame));
        }
        for (size_t left = 1; left > 0;)
            assert_ok(gobo_poll_shaders(rig.renderer, &left));
        assert_int_equal(spy.links > links, pass == 0);
    }
}

static void restart_with(Quirks chosen, gobo_program_cache cache)
{
    quirks = chosen;
    gobo_renderer_desc desc = rig_desc();
    desc.get_proc_address = quirky_get_proc_address;
    desc.program_cache = cache;
    restart(desc);
}

TEST(a_program_that_fails_at_its_first_draw_is_one_message_and_is_not_tried_again)
{
    restart_with((Quirks){0}, (gobo_program_cache){0});
    Shot before = render_still_life();
    scene.frame.tone_map = GOBO_TONE_MAP_ACES;
    scene.frame.fog.density = 0.1f;
    quirks.draw_error = GL_INVALID_OPERATION;
    quirks.faulty_source = "SHADER_NAME fog";
    size_t links = spy.links;
    for (int i = 0; i < 3; i++)
        assert_int_equal(submit(), GOBO_ERROR_DRIVER);
    assert_refused(&rig.log, submit(), GOBO_ERROR_DRIVER, "fog shader at its first draw");
    assert_int_equal(quirks.failed_draws, 1);
    assert_int_equal(spy.links, links + 1);
    scene.frame.fog.density = 0;
    expect_same(render(), before, IDENTICAL);
}

TEST(a_first_draw_that_runs_out_of_memory_is_tried_again)
{
    restart_with((Quirks){.draw_error = GL_OUT_OF_MEMORY, .faulty_source = "SHADER_NAME output"},
                 (gobo_program_cache){0});
    add_still_life();
    add_three_lights();
    assert_refused(&rig.log, submit(), GOBO_ERROR_MEMORY, "out of memory");
    quirks.draw_error = GL_NO_ERROR;
    expect_reference(CLOSE);
}

TEST(a_refused_variant_takes_down_none_that_it_would_have_served)
{
    add_still_life();
    take_route(GRID);
    add_three_lights();
    scene.frame.light_count = 0;
    render();
    scene.frame.light_count = 3;
    spy.fail_link_at = spy.links + 1;
    assert_refused(&rig.log, submit(), GOBO_ERROR_DRIVER, "forward shader");
    scene.frame.light_count = 2;
    expect_reference(CLOSE);
}

typedef struct Shelf {
    struct Blob {
        uint64_t key;
        size_t size;
        uint8_t *bytes;
    } blobs[MOST_BLOBS];
    size_t count, stores;
} Shelf;

static struct Blob *find_blob(Shelf *shelf, uint64_t key)
{
    size_t place = 0;
    while (place < shelf->count && shelf->blobs[place].key != key)
        place++;
    assert_true(place < MOST_BLOBS);
    return &shelf->blobs[place];
}

static size_t load_blob(uint64_t key, void *bytes, size_t capacity, void *shelf)
{
    const struct Blob *blob = find_blob(shelf, key);
    if (blob->size > 0 && blob->size <= capacity)
        memcpy(bytes, blob->bytes, blob->size);
    return blob->size;
}

static void store_blob(uint64_t key, const void *bytes, size_t size, void *user)
{
    Shelf *shelf = user;
    struct Blob *blob = find_blob(shelf, key);
    shelf->count += blob == shelf->blobs + shelf->count;
    shelf->stores++;
    *blob = (struct Blob){key, size, memcpy(scratch(size), bytes, size)};
}

/* Gives how many programs it compiled. */
static size_t run_game(Shelf *shelf, Quirks driver, Shot *picture)
{
    size_t links = spy.links;
    restart_with(driver, (gobo_program_cache){load_blob, store_blob, shelf});
    Shot shot = render_still_life();
    if (*picture)
        expect_same(shot, *picture, IDENTICAL);
    *picture = shot;
    assert_int_equal(stats().programs_loaded + spy.links - links, stats().programs);
    return spy.links - links;
}

static bool has_binaries(void)
{
    enum { NUM_PROGRAM_BINARY_FORMATS = 0x87FE };
    GLint formats = 0;
    glGetIntegerv(NUM_PROGRAM_BINARY_FORMATS, &formats);
    return formats > 0;
}

TEST(a_second_run_compiles_nothing)
{
    Shelf shelf = {0};
    Shot picture = NULL;
    size_t programs = run_game(&shelf, (Quirks){0}, &picture);
    assert_int_equal(run_game(&shelf, (Quirks){0}, &picture), has_binaries() ? 0 : programs);
    assert_int_equal(shelf.stores, has_binaries() ? programs : 0);
    assert_int_equal(run_game(&shelf, (Quirks){.missing = "glProgramBinary"}, &picture), programs);
}

TEST(a_cut_spoilt_or_foreign_blob_never_reaches_the_driver)
{
    Shelf shelf = {0};
    Shot picture = NULL;
    if (!has_binaries())
        skip();
    size_t programs = run_game(&shelf, (Quirks){0}, &picture);
    struct Blob *blobs = shelf.blobs;
    assert_true(programs >= 6);
    blobs[0].size--;
    blobs[1].size = 3;
    blobs[2].bytes[blobs[2].size / 2] ^= 1;
    blobs[3].size = SIZE_MAX;
    blobs[4] = (struct Blob){blobs[4].key, blobs[5].size, blobs[5].bytes};
    assert_int_equal(run_game(&shelf, (Quirks){0}, &picture), 5);
    assert_int_equal(quirks.binaries_given, programs - 5);
    assert_int_equal(run_game(&shelf, (Quirks){0}, &picture), 0);

    /* Another driver's are not even asked for, and one that this driver has outgrown is replaced.
     */
    const char *other = spy.poses_as_gpu ? "another GPU" : "llvmpipe 2";
    picture = NULL;
    assert_int_equal(run_game(&shelf, (Quirks){.renderer = other}, &picture), programs);
    assert_int_equal(quirks.binaries_given, 0);
    picture = NULL;
    assert_int_equal(run_game(&shelf, (Quirks){.refuses_binaries = true}, &picture), programs);
}

TEST(no_memory_for_a_blob_costs_only_a_compile)
{
    Shelf shelf = {0};
    Shot picture = NULL;
    run_game(&shelf, (Quirks){0}, &picture);
    for (int cached = 0; cached < 2; cached++)
        for (size_t failing = 1; failing < 12; failing++) {
            restart_with((Quirks){0},
                         (gobo_program_cache){cached ? load_blob : NULL, store_blob, &shelf});
            add_still_life();
            add_three_lights();
            rig.log.fail_at = rig.log.allocations + failing;
            gobo_result result = gobo_compile_shaders(rig.renderer, &scene.frame);
            rig.log.fail_at = 0;
            if (result)
                assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
            expect_same(render(), picture, IDENTICAL);
        }
}

static GLuint endless_table;

static void bind_endless_tables(void)
{
    for (GLenum unit = GOBO_FIRST_TEXTURE_UNIT; unit < GOBO_FIRST_TEXTURE_UNIT + 4; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        if (unit != GOBO_FIRST_TEXTURE_UNIT + 2) /* the shadows */
            glBindTexture(GL_TEXTURE_2D, endless_table);
    }
    glActiveTexture(GL_TEXTURE0);
}

/* llvmpipe ends any loop after 65,535 turns, so the shader counts them. */
TEST(a_light_list_ends_though_its_table_is_unbound_or_another)
{
    HostPlane plane;
    add_host_floor(&plane, GOBO_STAGE_OPAQUE,
                   "float turns = 0.0;\n"
                   "gobo_private_ListCursor list = gobo_private_start_list(1);\n"
                   "for (; list.left > 0; turns++) gobo_private_take_entry(list);\n"
                   "gobo_write_light(vec3(turns), 1.0, position);");
    add_three_lights();
    plane.beforehand = bind_endless_tables;
    assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 1, 0);

    uint32_t *ones = scratch(1024 * sizeof *ones);
    for (int i = 0; i < 1024; i++)
        ones[i] = 1;
    glGenTextures(1, &endless_table);
    glBindTexture(GL_TEXTURE_2D, endless_table);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 1024, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, ones);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 3, 0);
    glDeleteTextures(1, &endless_table);
    endless_table = 0;
    delete_host_plane(&plane);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(thirty_materials_under_twelve_kinds_of_light_take_their_sum),
        CASE(a_pass_that_serves_every_material_lights_each_as_its_own_would),
        CASE(one_warm_up_covers_several_views_and_qualities),
        CASE(a_program_that_fails_at_its_first_draw_is_one_message_and_is_not_tried_again),
        CASE(a_first_draw_that_runs_out_of_memory_is_tried_again),
        CASE(a_refused_variant_takes_down_none_that_it_would_have_served),
        CASE(a_second_run_compiles_nothing),
        CASE(a_cut_spoilt_or_foreign_blob_never_reaches_the_driver),
        CASE(no_memory_for_a_blob_costs_only_a_compile),
        CASE(a_light_list_ends_though_its_table_is_unbound_or_another),
    };
    return RUN(cases);
}
