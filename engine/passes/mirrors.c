/* The atlases of mirrors' images. Each image is drawn as a view of its own: see inner_views.c. */
#include "passes/passes.h"

_Static_assert(sizeof((FrameBlock){0}.mirrors) == MOST_MIRRORS * sizeof(MirrorImage) &&
                   sizeof((FrameBlock){0}.probes) == MOST_PROBES * sizeof(Vec4),
               "the block holds them");

/* An atlas grows in steps, so that walking toward a mirror seldom allocates. */
static int grown_side(int held, int wanted, int most)
{
    enum { STEP = 256 };
    return wanted <= held ? held : least_of(divide_up(wanted, STEP) * STEP, most);
}

gobo_result gobo__allocate_mirrors(Pipeline *pipeline, const Mirrors *mirrors)
{
    Surface *atlas = &pipeline->scene.mirror_atlases[pipeline->setup.inner.depth];
    int most = pipeline->device->can.max_target_side;
    return gobo__resize_surface(
        pipeline->device, atlas, HALF_COLOR, grown_side(atlas->width, mirrors->width, most),
        grown_side(atlas->height, mirrors->height, most), "mirrors' images");
}

void gobo__keep_mirror_image(Pipeline *pipeline, const Mirror *mirror)
{
    Rect place = {{0, mirror->row},
                  {rect_side(mirror->pixels, 0), mirror->row + rect_side(mirror->pixels, 1)}};
    gobo__keep_inner_view(pipeline, WITH(MIRROR),
                          &pipeline->scene.mirror_atlases[pipeline->setup.inner.depth - 1], place);
}

void gobo__describe_mirrors(const Pipeline *pipeline, FrameBlock *block)
{
    const Setup *setup = &pipeline->setup;
    const Mirrors *mirrors = &pipeline->scene.mirrors;
    if (setup->inner.kind == INNER_MIRROR) {
        Plane nearest = frustum_plane(&setup->view.frustum, NEAR_PLANE);
        memcpy(block->air_start, &nearest, sizeof block->air_start);
        block->haze_start = 0;
    }
    block->mirror_count = mirrors->count;
    for (int i = 0; i < mirrors->count; i++) {
        const Surface *atlas = &pipeline->scene.mirror_atlases[setup->inner.depth];
        const Mirror *mirror = &mirrors->all[i];
        const int *low = mirror->pixels.low, *high = mirror->pixels.high;
        MirrorImage image = {
            .pixels = {(float)low[0], (float)low[1], (float)high[0], (float)high[1]},
            .shift = {(float)-low[0], (float)(mirror->row - low[1])},
            .texel = {1 / (float)atlas->width, 1 / (float)atlas->height}};
        memcpy(image.plane, &mirror->plane, sizeof image.plane);
        memcpy(block->mirrors + (size_t)i * ROWS_OF(MirrorImage), &image, sizeof image);
    }
}

static void compile_mirrors(Pipeline *pipeline, const Foresight *foresight)
{
    if (foresight->mirrors)
        gobo__compile_inner_view(pipeline, WITH(MIRROR), foresight->traits & TRAIT_AREA);
}

const Pass gobo__mirror_pass = {
    .timer = GOBO_PASS_MIRRORS,
    .name = "mirrors",
    .compile = compile_mirrors,
};
