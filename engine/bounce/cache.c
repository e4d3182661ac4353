/* The layout, in this build's own structs: a header; the instances; the lamps' keys; and each brick
 * with its cells, their patches and its contributions. */
#include "bounce/cache.h"

/* Raise this whenever the same level would be given other cells, rays or light. */
enum { CACHE_VERSION = 4 };
enum { UNKNOWN_CONTENTS = 2 }; /* of a loaded cell; no hash is even */

typedef struct CacheHeader {
    uint64_t checksum; /* of all that follows it */
    uint64_t format, size, memory_limit;
    uint32_t instances, lamps, bricks;
    int32_t rung;
    float asked_spacing;
    Box covered;
    vec3s sun;
    float sky[9][4];
} CacheHeader;

typedef struct SavedInstance {
    uint64_t key, color_key; /* `key` is 0 for a vacant place */
    Box bounds;
    uint64_t roles;
} SavedInstance;

typedef struct SavedBrick {
    BrickKey key;
    uint32_t number, patch_capacity, contributions;
    uint8_t
        cells[CELLS_IN_BRICK]; /* 0 outside the level, 1 with no air, and 2 for one that follows */
} SavedBrick;

static uint64_t cache_format(void)
{
    const uint32_t traits[] = {CACHE_VERSION,      GOBO_VERSION_MAJOR, GOBO_VERSION_MINOR,
                               sizeof(Patch),      sizeof(Surfel),     sizeof(Region),
                               sizeof(gobo_light), MOST_PATCH_RAYS};
    return hash_bytes(0, traits, sizeof traits);
}

static uint64_t checksum_of_cache(const char *bytes, size_t size)
{
    return hash_long_bytes(0, bytes + sizeof(uint64_t), size - sizeof(uint64_t));
}

static float asked_spacing_of(const Solver *solver)
{
    return solver->layout.has_own_spacing ? solver->field.spacing : 0;
}

static uint64_t mesh_contents_of(TracedMesh *shape)
{
    if (shape->contents)
        return shape->contents;
    const Mesh *mesh = shape->mesh;
    const Pieces *pieces = &mesh->pieces;
    size_t vertices =
        (size_t)((const char *)pieces->triangles - (const char *)pieces->positions) / sizeof(vec3s);
    uint64_t hash = hash_bytes(0, pieces->positions, vertices * sizeof(vec3s));
    hash = hash_bytes(hash, pieces->triangles, (size_t)mesh->index_count * sizeof(uint32_t));
    for (int set = 0; set < 2; set++)
        hash =
            hash_bytes(hash + 1, mesh->uvs[set], mesh->uvs[set] ? vertices * sizeof(float[2]) : 0);
    return shape->contents = hash_bytes(hash, mesh->colors, mesh->colors ? 4 * vertices : 0) | 1;
}

static SavedInstance describe_instance(const MeshInstance *instance)
{
    if (instance->presence >= INSTANCE_GONE)
        return (SavedInstance){0};
    uint64_t key = instance->shape->mesh ? mesh_contents_of(instance->shape) : 0;
    key = hash_bytes(hash_bytes(key, instance->axes, sizeof instance->axes), &instance->origin,
                     sizeof(vec3s));
    key = hash_word(key, 256u * instance->layers + instance->roles);
    key = instance->roles & (MASKED | TINTS) ? hash_word(key, instance->color_key) : key;
    return (SavedInstance){key | 1, instance->color_key, instance->bounds, instance->roles};
}

/* ---- Writing */

/* With NULL `bytes`, a writer only counts the size. */
typedef struct CacheWriter {
    char *bytes;
    size_t size;
} CacheWriter;

static void put_cached(CacheWriter *writer, const void *from, size_t size)
{
    if (writer->bytes)
        memcpy(writer->bytes + writer->size, from, size);
    writer->size += size;
}

static bool is_current(const Solver *solver, const Brick *brick, const Contribution *kept)
{
    return kept->version == solver->lamps.all.items[kept->lamp].version &&
           kept->additions == brick->additions;
}

static void write_brick(CacheWriter *writer, const Solver *solver, const Brick *brick)
{
    SavedBrick saved = {brick->key, brick->number, brick->patch_capacity, 0, {0}};
    for (const Contribution *kept = brick->contributions; kept; kept = kept->next)
        saved.contributions += is_current(solver, brick, kept);
    for (int i = 0; i < CELLS_IN_BRICK; i++)
        saved.cells[i] = (uint8_t)((brick->contents[i] != 0) + (brick->cells[SHOWN][i] != NULL));
    put_cached(writer, &saved, sizeof saved);
    for (int number = 0; number < CELLS_IN_BRICK; number++) {
        const Cell *cell = brick->cells[SHOWN][number];
        if (cell)
            put_cached(writer, cell, cell_bytes(cell));
        for (int i = 0; cell && i < cell->patch_count; i++) {
            const Patch *patch = brick->patches[patch_places_of(cell)[i]].patch;
            put_cached(writer, patch, patch_bytes(patch));
        }
    }
    for (const Contribution *kept = brick->contributions; kept; kept = kept->next)
        if (is_current(solver, brick, kept)) {
            put_cached(writer, (const uint32_t[]){kept->lamp, kept->count}, sizeof(uint32_t[2]));
            put_cached(writer, kept + 1, kept->count * sizeof(LitPatch));
        }
}

static void write_after_header(CacheWriter *writer, const Solver *solver)
{
    for (size_t i = 0; i < solver->level.instances.count; i++) {
        SavedInstance saved = describe_instance(&solver->level.instances.items[i]);
        put_cached(writer, &saved, sizeof saved);
    }
    for (size_t i = 0; i < solver->lamps.all.count; i++)
        put_cached(writer, &solver->lamps.all.items[i].key, sizeof(uint64_t));
    EACH_BRICK (&solver->field, brick)
        write_brick(writer, solver, brick);
}

size_t gobo__write_bounce_cache(Solver *solver, void *bytes, size_t capacity)
{
    CacheWriter counter = {NULL, sizeof(CacheHeader)}, writer = {bytes, sizeof(CacheHeader)};
    write_after_header(&counter, solver);
    if (counter.size > capacity)
        return counter.size;
    write_after_header(&writer, solver);
    CacheHeader header = {0,
                          cache_format(),
                          writer.size,
                          solver->memory_limit,
                          (uint32_t)solver->level.instances.count,
                          (uint32_t)solver->lamps.all.count,
                          (uint32_t)solver->field.brick_count,
                          solver->layout.rung,
                          asked_spacing_of(solver),
                          solver->field.covered,
                          solver->caster.sun,
                          {{0}}};
    memcpy(header.sky, solver->sky.factors, sizeof header.sky);
    memcpy(bytes, &header, sizeof header);
    header.checksum = checksum_of_cache(bytes, writer.size);
    memcpy(bytes, &header.checksum, sizeof header.checksum);
    return writer.size;
}

/* ---- Reading. The checksum finds accidents; every count and index is checked as well. */

typedef struct CacheReader {
    Solver *solver;
    const char *bytes;
    size_t left;
    HashTable by_key;
    IndexList instances, lamps; /* the present place of each that was saved, or NO_INDEX */
    Disturbance disturbance;
} CacheReader;

static bool take_cached(CacheReader *reader, void *to, size_t size)
{
    if (size > reader->left)
        return false;
    memcpy(to, reader->bytes, size);
    reader->bytes += size, reader->left -= size;
    return true;
}

/* Gives a place that has this key and is not claimed yet, and claims it, so that twins are matched
 * one to one. */
static uint32_t claim_key(HashTable *table, uint64_t key)
{
    const uint32_t claimed = NO_INDEX - 1;
    HashProbe probe = probe_key(table, key);
    for (uint32_t *entry; (entry = next_entry(&probe));) {
        uint32_t place = *entry;
        *entry = claimed;
        if (place != claimed)
            return place;
    }
    return NO_INDEX;
}

static bool match_instances(CacheReader *reader, uint32_t count)
{
    Level *level = &reader->solver->level;
    const gobo_hooks *hooks = &reader->solver->budget.hooks;
    if (count > reader->left / sizeof(SavedInstance) ||
        !ARRAY_RESIZE(hooks, &reader->instances, count) ||
        !gobo__reserve_keys(hooks, &reader->by_key, level->instances.count))
        return false;
    for (uint32_t i = 0; i < level->instances.count; i++) {
        gobo__add_key(&reader->by_key, describe_instance(&level->instances.items[i]).key, i);
    }
    size_t matched = 0;
    for (uint32_t i = 0; i < count; i++) {
        SavedInstance saved = {0};
        take_cached(reader, &saved, sizeof saved);
        uint32_t place = reader->instances.items[i] =
            saved.key ? claim_key(&reader->by_key, saved.key) : NO_INDEX;
        if (place == NO_INDEX) {
            note_disturbance(&reader->disturbance, (uint8_t)saved.roles, saved.bounds);
            continue;
        }
        MeshInstance *instance = &level->instances.items[place];
        matched++, instance->recolored = instance->color_key != saved.color_key;
        if (instance->recolored)
            list_box(&level->recolorings, instance->bounds);
    }
    for (size_t i = 0; i < reader->by_key.slot_count; i++) {
        uint32_t place = reader->by_key.slots[i].index;
        if (place < level->instances.count) /* the cache has no such instance */
            note_disturbance(&reader->disturbance, level->instances.items[place].roles,
                             level->instances.items[place].bounds);
    }
    /* With fewer, the cache is another level's. */
    return 2 * matched >= level->instances.count && matched > 0;
}

static bool match_lamps(CacheReader *reader, uint32_t count)
{
    const Lamps *lamps = &reader->solver->lamps;
    const gobo_hooks *hooks = &reader->solver->budget.hooks;
    gobo__clear_keys(&reader->by_key);
    if (count > reader->left / sizeof(uint64_t) || !ARRAY_RESIZE(hooks, &reader->lamps, count) ||
        !gobo__reserve_keys(hooks, &reader->by_key, lamps->all.count))
        return false;
    for (uint32_t i = 0; i < lamps->all.count; i++)
        gobo__add_key(&reader->by_key, lamps->all.items[i].key, i);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t key = 0;
        take_cached(reader, &key, sizeof key);
        reader->lamps.items[i] = claim_key(&reader->by_key, key);
    }
    return true;
}

static bool read_patch(CacheReader *reader, Brick *brick, uint16_t place)
{
    Field *field = &reader->solver->field;
    Patch head;
    if (place >= brick->patch_capacity || brick->patches[place].patch ||
        !take_cached(reader, &head, sizeof head) || head.surfel_count == 0 ||
        head.surfel_count > MOST_SURFELS || head.ray_count == 0 ||
        head.ray_count > MOST_PATCH_RAYS || head.ray_count % 2 || head.side >= SIDES ||
        head.backing > brick->patch_capacity)
        return false;
    Patch *patch = gobo__heap_allocate(&field->heap, field->tracer.budget, patch_bytes(&head));
    if (!patch)
        return false;
    *patch = head, patch->born_in = 0, patch->next_direct = glms_vec3_zero();
    bool sound = take_cached(reader, patch + 1, patch_bytes(&head) - sizeof head);
    for (Surfel *surfel = surfels_of(patch);
         sound && surfel < surfels_of(patch) + head.surfel_count; surfel++) {
        sound = surfel->instance < reader->instances.count;
        surfel->instance = sound ? reader->instances.items[surfel->instance] : NO_INDEX;
        sound &=
            surfel->instance == NO_INDEX ||
            surfel->triangle < (uint32_t)reader->solver->level.instances.items[surfel->instance]
                                       .shape->mesh->index_count /
                                   3;
    }
    if (!sound || surfels_of(patch)[head.surfel_count - 1].rays_end != head.ray_count) {
        gobo__heap_free(&field->heap, patch);
        return false;
    }
    brick->patches[place].patch = patch, field->patches++;
    return true;
}

static bool is_sound_cell(const Cell *cell)
{
    bool sound = true;
    for (int i = 0; i < cell->region_count; i++)
        sound &=
            regions_of(cell)[i].first_patch + regions_of(cell)[i].patch_count <= cell->patch_count;
    for (int i = 0; i < 2 * cell->node_count; i++) {
        int branch = nodes_of(cell)[i / 2].branches[i % 2], node = branch - MOST_REGIONS;
        sound &= branch < cell->region_count || (node > i / 2 && node < cell->node_count);
    }
    return sound;
}

static bool read_cell(CacheReader *reader, Brick *brick, int number)
{
    Field *field = &reader->solver->field;
    Cell head;
    if (!take_cached(reader, &head, sizeof head) || head.region_count == 0 ||
        head.region_count > MOST_REGIONS || head.node_count > MOST_TREE_PLANES)
        return false;
    gobo__stock_heap(&field->heap, field->tracer.budget, 2 * FEWEST_SPARE_CHUNKS);
    Cell *cell = gobo__heap_allocate(&field->heap, field->tracer.budget, cell_bytes(&head));
    if (!cell)
        return false;
    *cell = head;
    bool sound =
        take_cached(reader, cell + 1, cell_bytes(&head) - sizeof head) && is_sound_cell(cell);
    brick->cells[SHOWN][number] = brick->cells[NEWEST][number] = cell;
    field->regions += cell->region_count;
    /* The cell counts only the patches that it has read, so that it can be freed at any point. */
    for (cell->patch_count = 0; sound && cell->patch_count < head.patch_count;
         cell->patch_count += sound)
        sound = read_patch(reader, brick, patch_places_of(cell)[cell->patch_count]);
    gobo__set_cell_age(field, brick, cell, AGE_SETTLED);
    return sound;
}

static bool read_contribution(CacheReader *reader, Brick *brick)
{
    Solver *solver = reader->solver;
    LitPatch *lit = solver->relighter.lit;
    uint32_t head[2]; /* its lamp and its count */
    bool sound = take_cached(reader, head, sizeof head) && head[0] < reader->lamps.count &&
                 head[1] <= brick->patch_capacity &&
                 take_cached(reader, lit, head[1] * sizeof *lit);
    for (uint32_t i = 0; sound && i < head[1]; i++)
        sound = lit[i].place < brick->patch_capacity;
    uint32_t lamp = sound ? reader->lamps.items[head[0]] : NO_INDEX;
    if (lamp == NO_INDEX)
        return sound;
    Contribution **link = &brick->contributions;
    while (*link && (*link)->lamp < lamp)
        link = &(*link)->next;
    gobo__stock_heap(&solver->field.heap, &solver->budget, 2 * FEWEST_SPARE_CHUNKS);
    gobo__remember_contribution(
        &solver->relighter, link,
        (Contribution){NULL, lamp, solver->lamps.all.items[lamp].version, 0, (uint16_t)head[1], 0});
    return true;
}

static bool read_brick(CacheReader *reader)
{
    enum { FARTHEST_LEVEL = 60 };
    Field *field = &reader->solver->field;
    SavedBrick saved;
    if (!take_cached(reader, &saved, sizeof saved) || saved.number < field->brick_end ||
        saved.key.level < -FARTHEST_LEVEL || saved.key.level > FARTHEST_LEVEL)
        return false;
    gobo__stock_heap(&field->heap, field->tracer.budget, 2 * FEWEST_SPARE_CHUNKS);
    Brick *brick = gobo__add_numbered_brick(field, saved.key, saved.number);
    bool sound = brick && gobo__reserve_patches(field, brick, saved.patch_capacity);
    size_t regions_before = field->regions;
    for (int i = 0; sound && i < CELLS_IN_BRICK; i++) {
        brick->contents[i] = saved.cells[i] ? UNKNOWN_CONTENTS : 0;
        sound = saved.cells[i] < 2 || read_cell(reader, brick, i);
    }
    for (uint32_t i = 0; sound && i < saved.contributions; i++)
        sound = read_contribution(reader, brick);
    return sound && field->regions - regions_before <= MOST_BRICK_REGIONS &&
           gobo__columns_for(brick, SHOWN) <= BOUNCE_TEXTURE_WIDTH;
}

static bool are_sound_links(const Field *field, LinkRun run)
{
    bool sound = true;
    for (int i = 0; i < run.count; i++) {
        uint32_t number = run.links[i] >> LINK_BRICK_SHIFT,
                 place = run.links[i] >> LINK_PATCH_SHIFT & (MOST_PATCHES - 1);
        const Brick *brick = number < field->brick_end ? field->bricks[number].brick : NULL;
        sound &= brick ? place < brick->patch_capacity : number == 0 && place < VOIDS;
    }
    return sound;
}

static bool has_sound_links(const Field *field, const Brick *brick)
{
    bool sound = true;
    for (int number = 0; number < CELLS_IN_BRICK; number++)
        for (int i = 0; i < link_runs_in(brick->cells[NEWEST][number]); i++)
            sound &= are_sound_links(field, link_run_of(brick, brick->cells[NEWEST][number], i));
    return sound;
}

/* Rebuilds what the cache leaves out because it follows from the bricks, and shows them. */
static void revive_bricks(Solver *solver, const CacheHeader *header)
{
    Field *field = &solver->field;
    gobo__list_bricks(field, SHOWN), gobo__list_bricks(field, NEWEST);
    EACH_BRICK (field, brick) {
        gobo__stock_heap(&field->heap, &solver->budget, 2 * FEWEST_SPARE_CHUNKS);
        gobo__count_sightings(&solver->caster, brick);
        gobo__radiate_brick(field, brick);
        brick->age = AGE_SETTLED, brick->drift = (Drift){0}, brick->needs_gather = false;
        brick->is_cast = brick->is_indexed = brick->needs_lamps = true;
        brick->needs_packing = true;
        brick->sunless_cells = glms_vec3_eqv(header->sun, solver->caster.sun) ? 0 : CELLS_IN_BRICK;
    }
    EACH_BRICK (field, brick)
        do {
            gobo__stock_heap(&field->heap, &solver->budget, 2 * FEWEST_SPARE_CHUNKS);
            gobo__stock_texels(&solver->texels, &solver->budget);
        } while (!solver->budget.failed && !gobo__pack_brick(&solver->texels, field, brick));
    const SkyLight now = solver->sky;
    solver->sky.drift = 0;
    memcpy(solver->sky.factors, header->sky, sizeof header->sky);
    gobo__set_sky_light(&solver->sky, now.factors);
    solver->shown_box = field->covered = header->covered;
    solver->layout.rung = header->rung, solver->layout.finest = field->finest;
    solver->is_shown = solver->has_news = solver->needs_layout = true;
    gobo__write_index(&solver->texels, field, solver->shown_box);
}

bool gobo__read_bounce_cache(Solver *solver, const void *bytes, size_t size)
{
    CacheReader reader = {solver, bytes, .left = size};
    CacheHeader header;
    bool sound =
        take_cached(&reader, &header, sizeof header) && header.format == cache_format() &&
        header.size == size && header.memory_limit == solver->memory_limit &&
        header.asked_spacing == asked_spacing_of(solver) && header.bricks > 0 &&
        header.checksum == checksum_of_cache(bytes, size) &&
        all_within(header.covered.min.raw, 3, -2 * FARTHEST_INSTANCE, 2 * FARTHEST_INSTANCE) &&
        all_within(header.covered.max.raw, 3, -2 * FARTHEST_INSTANCE, 2 * FARTHEST_INSTANCE) &&
        match_instances(&reader, header.instances) && match_lamps(&reader, header.lamps);
    for (uint32_t i = 0; sound && i < header.bricks; i++)
        sound = read_brick(&reader);
    EACH_BRICK (&solver->field, brick)
        sound = sound && has_sound_links(&solver->field, brick);
    gobo__free_hash_table(&solver->budget.hooks, &reader.by_key);
    ARRAY_FREE(&solver->budget.hooks, &reader.instances);
    ARRAY_FREE(&solver->budget.hooks, &reader.lamps);
    if (!sound)
        return false;
    revive_bricks(solver, &header);
    gobo__begin_commit(&solver->level, &solver->budget);
    solver->level.disturbance = reader.disturbance;
    solver->round.stage = ROUND_COMMITTING;
    return !solver->budget.failed;
}
