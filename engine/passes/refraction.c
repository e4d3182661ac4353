/* Glass that bends and blurs what is behind it. Each side of each such draw takes a copy of the
 * part of the picture that it can show, so glass is seen through glass, and blurs that down a
 * pyramid:
 *
 *     glass_depth   its nearest faces, which alone refract
 *     frost[0]      level 0, where the view has it, less what stands in front of the glass
 *     frost[1], [2] the odd and the even levels, stacked, so that none reads its own target
 */
#include "passes/passes.h"

typedef struct Pyramid {
    FrostLevel levels[FROST_LEVELS];
    int last;
} Pyramid;

/* Draws out of view count too, so that turning the camera allocates nothing. */
unsigned gobo__refraction_targets(const Pipeline *pipeline)
{
    const ObjectList *objects = &pipeline->world.objects;
    for (size_t i = 0; pipeline->setup.frame->refraction && i < objects->count; i++)
        if (objects->items[i].layering & REFRACTS)
            return NEEDS_REFRACTION;
    return 0;
}

gobo_result gobo__allocate_refraction(Pipeline *pipeline)
{
    const Targets *targets = &pipeline->targets;
    bool held = targets->held.groups & NEEDS_REFRACTION;
    int width = targets->hdr.width, height = targets->hdr.height;
    /* Every other level is a quarter as high, which sums to 4 / 3 of the first; each rounds up. */
    const int sizes[][2] = {{width, height},
                            {width / 2 + 1, height * 2 / 3 + FROST_LEVELS},
                            {width / 4 + 1, height / 3 + FROST_LEVELS}};
    gobo_result result = gobo__resize_surface(pipeline->device, &pipeline->glass_depth, FLOAT_DEPTH,
                                              held * width, held * height, "glass's depth");
    for (size_t i = 0; i < COUNT_OF(sizes) && !result; i++)
        result = gobo__resize_filtered(pipeline, &pipeline->frost[i], targets->hdr_format,
                                       held * sizes[i][0], held * sizes[i][1], "behind glass");
    return result;
}

static const Surface *surface_of_level(const Pipeline *pipeline, int level)
{
    return &pipeline->frost[level == 0 ? 0 : 2 - (level & 1)];
}

/* In pixels, where the glass is roughest. */
static float widest_blur(const View *view, const gobo_material_desc *desc)
{
    float roughness = desc->gloss_source == GOBO_GLOSS_CONSTANT ? 1 - desc->gloss : 1;
    float bending = desc->ior > 0 ? min_of(fabsf(desc->ior - 1), MOST_BENDING) : MOST_BENDING;
    return FROST_OF_ALPHA * roughness * roughness * bending * (float)view->size[1];
}

/* The pixels that its rays can end at, and that their blur can reach. */
static Rect reach_of_glass(const View *view, const Object *glass, float blur)
{
    const float tails = 4; /* standard deviations */
    vec3s half_size = glms_vec3_adds(box_half_size(glass->bounds), glass->material->desc.thickness);
    Rect ends = gobo__rect_in_view(view, box_around(box_centre(glass->bounds), half_size));
    return rect_overlap(rect_widened(ends, 2 + (int)(tails * blur)),
                        rect_of_size(view->size[0], view->size[1]));
}

static Pyramid lay_out_pyramid(Rect reach, float blur)
{
    Pyramid pyramid = {0};
    while (pyramid.last + 1 < FROST_LEVELS &&
           blur > (pyramid.last ? ldexpf(FROST_OF_LEVEL, pyramid.last) : 0))
        pyramid.last++;
    int rows_taken[2] = {0, 0};
    for (int level = 0; level <= pyramid.last; level++) {
        Rect texels = tiles_under(reach, level);
        int x = level ? 0 : texels.low[0], y = level ? rows_taken[level & 1] : texels.low[1];
        pyramid.levels[level] =
            (FrostLevel){.rect = {(float)x, (float)y, (float)(x + rect_side(texels, 0)),
                                  (float)(y + rect_side(texels, 1))},
                         .offset = {(float)(x - texels.low[0]), (float)(y - texels.low[1])},
                         .scale = ldexpf(1, -level)};
        rows_taken[level & 1] += level ? rect_side(texels, 1) : 0;
    }
    return pyramid;
}

static Raster raster_of_level(Pipeline *pipeline, const Pyramid *pyramid, int level)
{
    const Surface *surface = surface_of_level(pipeline, level);
    const float *rect = pyramid->levels[level].rect;
    return with_scissor(gobo__raster_over(pipeline, (Attachments){.colors = {surface}},
                                          surface->width, surface->height),
                        (Rect){{(int)rect[0], (int)rect[1]}, {(int)rect[2], (int)rect[3]}});
}

static float nearest_depth(const View *view, Box bounds)
{
    return glms_vec3_dot(glms_vec3_sub(box_centre(bounds), view->origin), view->forward) -
           glms_vec3_dot(box_half_size(bounds), glms_vec3_abs(view->forward));
}

static void fill_pyramid(Pipeline *pipeline, const Pyramid *pyramid, const Object *glass)
{
    Device *device = pipeline->device;
    if (!gobo__use_shader(pipeline, SHADER_BEHIND_GLASS, 0))
        return;
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->targets.hdr);
    gobo__sample_surface(device, SAMPLER_GLASS_DEPTH, &pipeline->glass_depth);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS,
                      (const Vec4){nearest_depth(&pipeline->setup.view, glass->bounds)}, 1);
    Raster raster = raster_of_level(pipeline, pyramid, 0);
    gobo__draw_fullscreen(pipeline, &raster);
    for (int level = 1; level <= pyramid->last && gobo__use_shader(pipeline, SHADER_FROST, 0);
         level++) {
        const FrostLevel *from = &pyramid->levels[level - 1], *to = &pyramid->levels[level];
        const Vec4 settings = {from->offset[0] - 2 * to->offset[0],
                               from->offset[1] - 2 * to->offset[1]};
        gobo__sample_smoothly(device, SAMPLER_SOURCE, surface_of_level(pipeline, level - 1));
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
        gobo__set_vectors(pipeline, UNIFORM_COLOR, from->rect, 1);
        raster = raster_of_level(pipeline, pyramid, level);
        gobo__draw_fullscreen(pipeline, &raster);
    }
}

static bool use_depth_of_glass(Pipeline *pipeline, Features glass)
{
    return gobo__use_shader(pipeline, SHADER_DEPTH_ONLY,
                            gobo__caster_features(&(Object){
                                .features = glass & ~(WITH(TRANSMISSION) | WITH(ALPHA_BLEND))}));
}

void gobo__refract(Pipeline *pipeline, Batch glass, Culling culling, Variant refracting)
{
    Device *device = pipeline->device;
    const Object *object = glass.object;
    float blur = widest_blur(&pipeline->setup.view, &object->material->desc);
    Rect reach = reach_of_glass(&pipeline->setup.view, object, blur);
    if (is_empty_rect(reach) || !use_depth_of_glass(pipeline, object->features))
        return;
    Attachments targets = {.depth = &pipeline->glass_depth};
    Raster raster =
        with_scissor(gobo__view_raster(pipeline, targets, DEPTH_WRITE, BLEND_OFF), reach);
    gobo__clear_depth(device, &raster, raster.reversed_depth ? 0.0f : 1.0f);
    gobo__draw_in_view(pipeline, with_culling(raster, culling, object->mirrored), glass);

    Pyramid pyramid = lay_out_pyramid(reach, blur);
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    fill_pyramid(pipeline, &pyramid, object);
    if (!gobo__use_variant(pipeline, refracting))
        return;
    gobo__sample_smoothly(device, SAMPLER_SOURCE, surface_of_level(pipeline, 0));
    gobo__sample_smoothly(device, SAMPLER_ODD_LEVELS, surface_of_level(pipeline, 1));
    gobo__sample_smoothly(device, SAMPLER_EVEN_LEVELS, surface_of_level(pipeline, 2));
    gobo__set_vectors(pipeline, UNIFORM_FROST, pyramid.levels, FROST_LEVELS * ROWS_OF(FrostLevel));
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const Vec4){(float)pyramid.last}, 1);
    targets.colors[0] = &pipeline->targets.hdr;
    raster = with_scissor(gobo__view_raster(pipeline, targets, DEPTH_VISIBLE, BLEND_OVER), reach);
    gobo__draw_in_view(pipeline, with_culling(raster, culling, object->mirrored), glass);
}

void gobo__compile_refraction(Pipeline *pipeline, Features glass, Variant refracting)
{
    use_depth_of_glass(pipeline, glass);
    gobo__use_shader(pipeline, SHADER_BEHIND_GLASS, 0);
    gobo__use_shader(pipeline, SHADER_FROST, 0);
    gobo__use_variant(pipeline, refracting);
}
