#include "settling.h"

enum { PLAYED = 1, TRUTH = 2 }; /* views */
enum { MOST_FRAMES = 300 };

void play(int frames)
{
    while (frames-- > 0)
        assert_ok(submit());
}

Shot render_until_settled(void)
{
    int frames = 0;
    do {
        play(1);
        assert_true(++frames < MOST_FRAMES);
    } while (!stats().temporal_settled);
    return read_back(&rig.canvas);
}

Shot truth(void)
{
    gobo_frame played = scene.frame;
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_SUPERSAMPLE;
    scene.frame.render_scale = 1;
    scene.frame.view_id = TRUTH;
    Shot shot = render();
    scene.frame = played;
    return shot;
}

void use_temporal(void)
{
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL;
    scene.frame.view_id = PLAYED;
    look(vec(0, 0, 6), grey(0));
}

Solid *add_matte(gobo_shape shape, Vec position, Vec size, double shade)
{
    Solid *solid = add_solid(shape, position, size);
    solid->material.gloss = 0;
    store(solid->material.color, grey(shade));
    return solid;
}

Texel checks(double u, double v)
{
    return (Texel){grey(((int)(6 * u) + (int)(6 * v)) % 2), 1};
}

static Texel mottle(double u, double v)
{
    return (Texel){grey(0.6 + 0.35 * sin(230 * u) * sin(170 * v)), 1};
}

void stage_wall(void)
{
    use_temporal();
    store(scene.frame.ambient, grey(0.2));
    scene.frame.shading = GOBO_SHADING_BLINN;
    Solid *wall = add_matte(GOBO_SHAPE_BOX, vec(0, 0, -1), vec(16, 16, 0.1), 1);
    wall->material.texture.texture =
        make_texture(make_image(256, 256, GOBO_PIXELS_RGBA8, mottle), false);
    Lamp *torch = add_spot(vec(1, 1, 5), grey(0), 1, 25);
    torch->light->falloff = GOBO_FALLOFF_NONE;
    torch->light->inner_angle = radians(24);
    torch->light->shadow = true;
}
