/* Builds the scene for the library and the reference at once. */
#include "fixture.h"

gobo_mesh make_ball(bool inside_out)
{
    enum { COLUMNS = 96, ROWS = 48, VERTICES = (COLUMNS + 1) * (ROWS + 1) };
    static float positions[VERTICES][3], normals[VERTICES][3];
    static uint16_t indices[COLUMNS * ROWS * 6];
    static const int QUAD[] = {0, 1, COLUMNS + 1, 1, COLUMNS + 2, COLUMNS + 1};
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    for (int i = 0; i < VERTICES; i++) {
        int column = i % (COLUMNS + 1), row = i / (COLUMNS + 1);
        Vec normal = panorama_direction((double)(column % COLUMNS) / COLUMNS, (double)row / ROWS);
        store(normals[i], scale(normal, inside_out ? -1 : 1));
        store(positions[i], scale(normal, 0.5));
        for (size_t k = 0; column < COLUMNS && row < ROWS && k < COUNT(QUAD); k++)
            indices[desc.index_count++] =
                (uint16_t)(i + QUAD[inside_out ? COUNT(QUAD) - 1 - k : k]);
    }
    desc.vertex_count = VERTICES;
    desc.positions.data = positions[0];
    desc.normals.data = normals[0];
    desc.indices = indices;
    desc.index_size = sizeof *indices;
    gobo_mesh mesh;
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &mesh));
    return mesh;
}

void create_shapes(void)
{
    for (gobo_shape shape = GOBO_SHAPE_PLANE; shape <= GOBO_SHAPE_BOX; shape++)
        assert_ok(gobo_create_shape(rig.renderer, shape, 1, &rig.shapes[shape]));
    rig.shapes[GOBO_SHAPE_SPHERE] = make_ball(false);
}

void clear_scene(void)
{
    memset(&scene, 0, sizeof scene);
    scene.frame = gobo_default_frame(1, 1);
    scene.frame.target = canvas_target(&rig.canvas);
    scene.frame.lights = scene.lights;
    scene.frame.draws = scene.draws;
    scene.frame.pixel_lights = MAX_LIGHTS;
    take_route(TILES);
    look(vec(0.3, 3.5, 4.5), vec(0, 0, 0));
}

gobo_camera camera_at(Vec position, Vec target)
{
    gobo_camera camera = gobo_default_camera();
    store(camera.position, position);
    store(camera.target, target);
    return camera;
}

void use_camera(gobo_camera camera)
{
    assert_ok(gobo_set_camera(&scene.frame, &camera));
}

void look(Vec position, Vec target)
{
    use_camera(camera_at(position, target));
}

Solid *add_solid(gobo_shape shape, Vec position, Vec size)
{
    size_t index = scene.solid_count++;
    assert_true(index < MAX_SOLIDS);
    Solid *solid = &scene.solids[index];
    *solid = (Solid){shape, &scene.draws[index], gobo_default_material_desc(), NULL};
    solid->material.gloss = 0.4f; /* exact in 8 bits */
    if (!rig.materials[index].id)
        assert_ok(gobo_create_material(rig.renderer, &solid->material, &rig.materials[index]));
    *solid->draw = gobo_default_draw(rig.shapes[shape], rig.materials[index]);
    for (size_t k = 0; k < 3; k++)
        solid->draw->transform[5 * k] = (float)part(size, (int)k);
    store(solid->draw->transform + 12, position);
    scene.frame.draw_count = scene.solid_count;
    return solid;
}

Solid *add_floor(void)
{
    return add_solid(GOBO_SHAPE_PLANE, vec(0, 0, 0), vec(9, 1, 8));
}

void add_still_life(void)
{
    store(add_floor()->material.color, srgb8(230, 220, 200));
    Solid *box = add_solid(GOBO_SHAPE_BOX, vec(-1.3, 0.6, 0.2), vec(1.2, 1.2, 1));
    store(box->material.color, srgb8(140, 200, 240));
    turn(box, vec(0, 1, 0), 25);
    Solid *ball = add_solid(GOBO_SHAPE_SPHERE, vec(1.2, 0.8, 0.3), grey(1.6));
    store(ball->material.color, srgb8(250, 190, 130));
    ball->material.metallic = 0.6f;
}

void add_room(void)
{
    add_solid(GOBO_SHAPE_BOX, vec(0, 2, 0), vec(12, 7, 13))->material.double_sided = true;
}

void give_layer(Solid *solid, Layer layer)
{
    gobo_material_desc *material = &solid->material;
    bool all = layer == ALL_LAYERS;
    if (all || layer == IOR)
        material->ior = 2.6f;
    if (all || layer == REFLECTANCE)
        material->reflectance = 0.7f, store(material->reflectance_color, vec(9, 4, 0.5));
    if (all || layer == TRANSLUCENCY)
        material->translucency = 0.6f;
    if (all)
        memcpy(material->translucency_color, (float[]){0.2f, 0.9f, 0.4f, 0.7f}, sizeof(float[4]));
    if (layer == MULTISCATTER)
        material->metallic = 1, material->gloss = 0.2f;
    scene.frame.multiscatter |= all || layer == MULTISCATTER;
    if (all || layer == SHEEN)
        store(material->sheen, vec(0.9, 0.3, 0.6)), material->sheen_gloss = 0.35f;
    if (all || layer == CLEARCOAT)
        material->clearcoat = 0.9f, material->clearcoat_gloss = 0.55f;
}

gobo_shader make_shader(const char *source)
{
    gobo_shader shader;
    if (gobo_create_shader(rig.renderer, source, NULL, &shader))
        fail_msg("%s", rig.log.message);
    return shader;
}

void turn(Solid *solid, Vec axis, double degrees)
{
    double angle = radians(degrees);
    axis = unit(axis);
    for (size_t k = 0; k < 3; k++) {
        float *column = solid->draw->transform + 4 * k;
        Vec before = load(column), kept = scale(axis, dot(axis, before));
        store(column, along(mix(kept, before, cos(angle)), cross(axis, before), sin(angle)));
    }
}

void move_scene(Vec offset)
{
    for (size_t i = 0; i < scene.solid_count; i++)
        store(scene.draws[i].transform + 12, add(load(scene.draws[i].transform + 12), offset));
    for (size_t i = 0; i < scene.frame.light_count; i++)
        store(scene.lights[i].position, add(load(scene.lights[i].position), offset));
}

static Lamp *add_lamp(gobo_light_type type, Vec position, double intensity)
{
    size_t index = scene.frame.light_count++;
    assert_true(index < MAX_LIGHTS);
    gobo_light *light = &scene.lights[index];
    *light = gobo_default_light(type);
    store(light->position, position);
    light->intensity = (float)intensity;
    scene.lamps[index] = (Lamp){.light = light};
    return &scene.lamps[index];
}

Lamp *add_sun(Vec direction, double intensity)
{
    Lamp *lamp = add_lamp(GOBO_LIGHT_DIRECTIONAL, grey(0), intensity);
    store(lamp->light->direction, direction);
    return lamp;
}

Lamp *add_point(Vec position, double intensity, double range)
{
    Lamp *lamp = add_lamp(GOBO_LIGHT_POINT, position, intensity);
    lamp->light->range = (float)range;
    return lamp;
}

Lamp *add_spot(Vec position, Vec target, double intensity, double outer_degrees)
{
    Lamp *lamp = add_lamp(GOBO_LIGHT_SPOT, position, intensity);
    store(lamp->light->direction, sub(target, position));
    lamp->light->outer_angle = radians(outer_degrees);
    lamp->light->inner_angle = radians(0.7 * outer_degrees);
    return lamp;
}

void add_three_lights(void)
{
    store(add_sun(vec(0.5, -1, -0.4), 0.8)->light->color, vec(0.6, 0.7, 1));
    store(add_point(vec(-0.2, 2.2, 1.8), 8, 5)->light->color, vec(1, 0.6, 0.3));
    store(add_spot(vec(2.5, 4, 1), vec(0, 0, 0), 30, 35)->light->color, vec(0.5, 1, 0.6));
}

Vec random_vec(uint32_t *seed)
{
    double x = random_between(seed, -1, 1), y = random_between(seed, -1, 1);
    return vec(x, y, random_between(seed, -1, 1));
}

void scatter_lights(uint32_t *seed, int count, Vec half_size, double range)
{
    for (int i = 0; i < count; i++) {
        Vec place = times(random_vec(seed), half_size), aim = random_vec(seed);
        gobo_light *light =
            (i % 2 ? add_point(place, 1, range)
                   : add_spot(place, add(place, aim), 2, random_between(seed, 3, 110)))
                ->light;
        light->range = (float)(range * random_between(seed, 0.3, 1));
        light->falloff = i / 2 % (GOBO_FALLOFF_NONE + 1);
        store(light->color, along(grey(0.15), random_vec(seed), 0.1));
    }
}

void give_cookie(Lamp *lamp, const gobo_image *image, gobo_cookie_channel channel)
{
    gobo_cookie_options options = gobo_default_cookie_options();
    options.channel = lamp->channel = channel;
    lamp->flat = image;
    assert_ok(gobo_create_cookie(rig.renderer, image, 1, &options, &lamp->light->cookie));
}

const char PROFILE_TEXT[] = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 3 5 1 2 0 0 0\n1 1 10\n"
                            "0 90 180\n0 90 180 270 360\n"
                            "200 160 0\n200 20 0\n200 80 0\n200 120 0\n200 160 0\n";

static double profile_of_text(Vec direction)
{
    static const double AT_HORIZON[] = {0.8, 0.1, 0.4, 0.6, 0.8};
    double around = fmod(atan2(direction.y, direction.x) / (PI / 2) + 4, 4);
    int before = (int)around;
    double horizon =
        AT_HORIZON[before] + (AT_HORIZON[before + 1] - AT_HORIZON[before]) * (around - before);
    double down = acos(direction.z) / (PI / 2);
    return down < 1 ? 1 + (horizon - 1) * down : horizon * (2 - down);
}

gobo_ies make_profile(void)
{
    gobo_ies ies;
    assert_ok(gobo_create_ies(rig.renderer, PROFILE_TEXT, strlen(PROFILE_TEXT), NULL, &ies));
    return ies;
}

void give_profile(Lamp *lamp)
{
    lamp->light->ies = make_profile();
    lamp->profile = profile_of_text;
}

gobo_texture make_texture(const gobo_image *image, bool srgb)
{
    gobo_texture_options options = gobo_default_texture_options();
    options.srgb = srgb;
    gobo_texture texture;
    assert_ok(gobo_create_texture(rig.renderer, image, &options, &texture));
    return texture;
}

void add_everything(void)
{
    const gobo_image *image = make_image(7, 7, GOBO_PIXELS_RGBA8, gradient);
    add_still_life();
    scene.solids[0].material.texture.texture = make_texture(image, true);
    scene.solids[0].material.alpha_mode = GOBO_ALPHA_MASK;
    scene.solids[0].material.alpha_cutoff = 0.3f;
    scene.solids[1].material.lighting = GOBO_LIGHTING_FORWARD;
    Solid *glass = add_solid(GOBO_SHAPE_BOX, vec(0, 0.6, 1.8), vec(1.5, 1, 0.2));
    glass->material.alpha_mode = GOBO_ALPHA_BLEND;
    glass->material.opacity = 0.4f;
    glass->material.transmission = 0.5f;
    add_three_lights();
    for (int i = 0; i < 3; i++)
        scene.lights[i].shadow = true;
    give_profile(&scene.lamps[1]);
    give_cookie(&scene.lamps[2], image, GOBO_CHANNEL_RGB);
    scene.lights[2].second_cookie = scene.lights[2].cookie;
    scene.lights[2].blur = scene.lights[2].iris = scene.lights[2].lens_radius = 0.05f;
    scene.lights[2].prism = (gobo_prism){2, 0.05f, 0};
    scene.lamps[2].second = image;
    scene.lights[2].beam = scene.lights[2].tinted_shadow = true;
    scene.frame.haze = 0.05f;
    scene.frame.pixel_lights = 4;
    const gobo_image *sky = make_image(14, 7, GOBO_PIXELS_RGBA8, opaque_gradient);
    assert_ok(gobo_create_sky(rig.renderer, sky, NULL, &scene.frame.sky));
}
