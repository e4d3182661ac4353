/* The index by which shaders find a brick: a grid over the level, and tables under that. */
#include "bounce/display/texels.h"

enum { MOST_INDEX_TABLES = (INDEX_ROWS * BOUNCE_TEXTURE_WIDTH - ROOT_ENTRIES) / CELLS_IN_BRICK };
/* Floats must count the finest cells across the index, and its entries from the aligned corner. */
enum { MOST_INDEX_SHIFT = 23, MOST_ALIGNMENT_SHIFT = 11 };

typedef struct IndexWriter {
    Texels *texels;
    int finest, coarsest, root_level;
    BrickKey low; /* of the grid's first entry */
    int table_count;
} IndexWriter;

/* Chooses the finest root grid that fits the index, with one entry for each brick if it can. */
static void frame_index(IndexWriter *writer, const Field *field, Box bounds)
{
    IndexFrame *frame = &writer->texels->frame;
    for (writer->root_level = writer->finest;; writer->root_level++) {
        writer->low = gobo__key_at(field, writer->root_level, bounds.min);
        BrickKey high = gobo__key_at(field, writer->root_level, bounds.max);
        double entries = 1;
        for (int axis = 0; axis < 3; axis++)
            entries *= frame->root_entries[axis] = high.place[axis] - writer->low.place[axis] + 1;
        if (entries <= ROOT_ENTRIES)
            break;
    }
    frame->spacing = ldexp(field->spacing, writer->finest);
    frame->root_shift = writer->root_level - writer->finest + 2;
    /* Shaders find a cell within its brick by the low bits of its coordinates, so they count from a
     * corner that bricks of every level share. */
    int alignment =
        1 << least_of(greatest_of(writer->coarsest - writer->root_level, 0), MOST_ALIGNMENT_SHIFT);
    for (int axis = 2; axis >= 0; axis--) {
        int past_corner = (int)((unsigned)writer->low.place[axis] % (unsigned)alignment);
        frame->first_entry = frame->first_entry * frame->root_entries[axis] + past_corner;
        frame->corner[axis] =
            ldexp((writer->low.place[axis] - past_corner) * frame->spacing, frame->root_shift) +
            GRID_SHIFT * field->spacing;
    }
}

/* A brick's place and side, in the finest cells from the index's corner. */
typedef struct IndexSpan {
    int64_t low[3], side;
    HalfTexel entry;
} IndexSpan;

/* Writes the span into a grid of entries that are each 2^shift finest cells wide. */
static void enter_span(IndexWriter *writer, const IndexSpan *span, int first, const int entries[3],
                       const int64_t corner[3], int shift)
{
    int low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        int64_t from = span->low[axis] - corner[axis], to = from + span->side - 1;
        if (to < 0 || from >= (int64_t)entries[axis] << shift)
            return;
        low[axis] = from < 0 ? 0 : (int)(from >> shift);
        high[axis] = to >> shift < entries[axis] ? (int)(to >> shift) : entries[axis] - 1;
    }
    HalfTexel *index = writer->texels->index;
    if (span->side >= (int64_t)1 << shift) {
        for (int z = low[2]; z <= high[2]; z++)
            for (int y = low[1]; y <= high[1]; y++)
                for (int x = low[0]; x <= high[0]; x++)
                    index[first + x + entries[0] * (y + entries[1] * z)] = span->entry;
        return;
    }
    int entry = first + low[0] + entries[0] * (low[1] + entries[1] * low[2]);
    if (!writer->texels->tables[entry] && writer->table_count == MOST_INDEX_TABLES)
        return;
    if (!writer->texels->tables[entry]) {
        index[entry] = half_texel((float)writer->table_count, 0, 0, ENTRY_TABLE);
        writer->texels->tables[entry] = (uint16_t)++writer->table_count;
    }
    int64_t inner[3];
    for (int axis = 0; axis < 3; axis++)
        inner[axis] = corner[axis] + ((int64_t)low[axis] << shift);
    enter_span(writer, span, ROOT_ENTRIES + CELLS_IN_BRICK * (writer->texels->tables[entry] - 1),
               (const int[]){BRICK_CELLS, BRICK_CELLS, BRICK_CELLS}, inner, shift - 2);
}

static void enter_brick(IndexWriter *writer, const Brick *brick)
{
    const IndexFrame *frame = &writer->texels->frame;
    int shift = brick->key.level - writer->finest;
    IndexSpan span = {.side = (int64_t)BRICK_CELLS << shift,
                      .entry = half_texel(brick->column, brick->band, (float)shift, ENTRY_BRICK)};
    for (int axis = 0; axis < 3; axis++)
        span.low[axis] = brick->key.place[axis] * span.side -
                         writer->low.place[axis] * ((int64_t)1 << frame->root_shift);
    enter_span(writer, &span, 0, frame->root_entries, (const int64_t[3]){0}, frame->root_shift);
}

void gobo__write_index(Texels *texels, const Field *field, Box covered)
{
    IndexWriter writer = {texels, .finest = INT16_MAX, .coarsest = INT16_MIN};
    EACH_BRICK (field, brick)
        if (brick->is_indexed && brick->columns > 0) {
            writer.finest = least_of(writer.finest, brick->key.level);
            writer.coarsest = greatest_of(writer.coarsest, brick->key.level);
        }
    texels->index_is_stale = false;
    texels->frame = (IndexFrame){.is_empty = writer.coarsest < writer.finest ||
                                             !(covered.min.x <= covered.max.x),
                                 .covered = covered};
    if (texels->frame.is_empty)
        return;
    texels->frame.coarsest_spacing = ldexpf(field->spacing, writer.coarsest);
    while (ldexpf(field->spacing, writer.finest + MOST_INDEX_SHIFT) < longest_side_of(covered))
        writer.finest++;
    frame_index(&writer, field, covered);
    memset(texels->index, 0, sizeof texels->index);
    memset(texels->tables, 0, sizeof texels->tables);
    EACH_BRICK (field, brick)
        if (brick->is_indexed && brick->columns > 0 && brick->key.level >= writer.finest)
            enter_brick(&writer, brick);
    texels->index_rows =
        (ROOT_ENTRIES + CELLS_IN_BRICK * writer.table_count - 1) / BOUNCE_TEXTURE_WIDTH + 1;
    texels->index_needs_upload = true;
    field->tracer.budget->work += 20000 + 100 * field->brick_count;
}
