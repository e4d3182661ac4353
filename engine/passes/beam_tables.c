/* Fills the tables that spots' beams are read from, as shaders/passes/beams/fan.glsl has them. A
 * beam has the same place in two surfaces, and three steps take turns to read one and draw the
 * other:
 *
 *                  beam_sums              beam_keys
 *     cells    [ cells |         ]    [ keys |        ]
 *     sums     [ cells |         ]    [ keys | sums   ]
 *     levels   [ levels of sums  ]    [ keys | sums   ]
 */
#include "passes/passes.h"

static Raster table_raster(Pipeline *pipeline, const Surface *first, const Surface *second)
{
    return gobo__raster_over(pipeline, (Attachments){.colors = {first, second}}, first->width,
                             first->height);
}

/* The tables only grow, and by doubling, so that beams which sweep about soon allocate nothing. */
gobo_result gobo__allocate_beam_tables(Pipeline *pipeline)
{
    enum { LEAST_HEIGHT = 128 };
    Surface *surfaces[] = {&pipeline->beam_sums, &pipeline->beam_keys};
    int needed = pipeline->plan.beams.table_height, height = LEAST_HEIGHT;
    while (height < needed)
        height *= 2;
    for (size_t i = 0; i < COUNT_OF(surfaces); i++) {
        if (surfaces[i]->height >= needed)
            continue;
        gobo_result result = gobo__resize_surface(pipeline->device, surfaces[i], HALF_COLOR,
                                                  BEAM_TABLE_WIDTH, height, "beam tables");
        if (result) {
            /* The two surfaces are drawn at the same coordinates, so after a failure neither may
             * stay larger than the other. */
            gobo__resize_surface(pipeline->device, surfaces[0], HALF_COLOR, 0, 0, "beam tables");
            return result;
        }
        /* Filtering may read just past a table with a weight of 0, so no texel there may be NaN. */
        Raster raster = table_raster(pipeline, surfaces[i], NULL);
        gobo__clear_color(pipeline->device, &raster, 0, (const float[4]){0});
    }
    return GOBO_OK;
}

static Variant cell_variant(uint32_t traits)
{
    return (Variant){SHADER_BEAM_CELLS, 0, traits & ~(uint32_t)(TRAIT_ANISOTROPIC | ANY_RADIUS)};
}

void gobo__compile_beam_tables(Pipeline *pipeline, uint32_t traits)
{
    gobo__use_variant(pipeline, cell_variant(traits));
    gobo__use_shader(pipeline, SHADER_BEAM_SUMS, 0);
    gobo__use_shader(pipeline, SHADER_BEAM_LEVELS, 0);
}

/* `from` and `to` are columns, in multiples of each table's count of planes. No table is drawn past
 * its end. */
static void draw_tables(Pipeline *pipeline, Raster raster, const BeamRun *run, float from, float to)
{
    const Vec4 settings = {(float)raster.viewport.high[0], (float)raster.viewport.high[1], from,
                           to};
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    gobo__bind_strips(pipeline, (Range){run->first_detail, 0});
    gobo__draw_quads(pipeline, &raster, run->count);
}

void gobo__fill_beam_tables(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    const BeamLayer *layer = &plan->beams.layers[BEAMS_TABLED];
    const Surface *sums = &pipeline->beam_sums, *keys = &pipeline->beam_keys;
    for (size_t i = 0; i < layer->runs.count; i++) {
        const BeamRun *run = &plan->beams.runs.items[layer->runs.first + i];
        const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
        if (!gobo__use_variant(pipeline, cell_variant(kind->traits)))
            continue;
        gobo__bind_light_kind(pipeline, kind);
        draw_tables(pipeline, table_raster(pipeline, sums, keys), run, 0, 1);
    }
    gobo__sample_surface(device, SAMPLER_SOURCE, sums);
    if (gobo__use_shader(pipeline, SHADER_BEAM_SUMS, 0))
        draw_tables(pipeline, table_raster(pipeline, keys, NULL), &layer->all, 1, 2);
    gobo__sample_surface(device, SAMPLER_SOURCE, keys);
    if (gobo__use_shader(pipeline, SHADER_BEAM_LEVELS, 0))
        draw_tables(pipeline, table_raster(pipeline, sums, NULL), &layer->all, 0, BEAM_TABLE_WIDTH);
    GLuint linear = gobo__sampler(device, GOBO_FILTER_LINEAR, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP);
    gobo__set_texture(device, SAMPLER_BEAM_SUMS,
                      (TextureBinding){GL_TEXTURE_2D, sums->name, linear});
    gobo__sample_surface(device, SAMPLER_BEAM_KEYS, keys);
}
