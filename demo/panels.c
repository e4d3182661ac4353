#include "panels.h"

#include <stdio.h>
#include <string.h>

enum { MARGIN = 6, PANEL_WIDTH = 190, GRAPH_HEIGHT = 44, BAR_WIDTH = 2, STEADY_FRAMES = 15 };
enum { INNER_WIDTH = PANEL_WIDTH - 2 * MARGIN };

static const uint32_t BACKING = 0x080A14B8, ALARM = 0x8C1010E8, BRIGHT = 0xF4EEE0FF,
                      DIM = 0xA8B0C4FF, GOLD = 0xFFC060FF;

/* Each pass's hue is a golden angle from the last, so that neighbours never look alike. */
static uint32_t pass_color(int pass)
{
    uint32_t color = 0xFF;
    for (int k = 0; k < 3; k++)
        color |= (uint32_t)(165 + 85 * cosf(2.4f * (float)pass + 2.094f * (float)k)) << 8 * (k + 1);
    return color;
}

static void add_backing(Overlay *overlay, vec2s corner, float inner_height)
{
    add_rectangle(overlay, xy(corner.x - MARGIN, corner.y - MARGIN),
                  xy(PANEL_WIDTH, inner_height + 2 * MARGIN), BACKING);
}

/* Moves `pen` to the next line. The value is set against the panel's right edge. */
static void add_row(Overlay *overlay, vec2s *pen, float indent, const char *name, const char *value)
{
    add_text(overlay, xy(pen->x + indent, pen->y), name, DIM);
    add_text(overlay, xy(pen->x + INNER_WIDTH - text_width(value), pen->y), value, BRIGHT);
    pen->y += LINE_HEIGHT;
}

static const char *on_or_off(bool on)
{
    return on ? "on" : "off";
}

static void add_keys(Overlay *overlay, const Controls *controls, const gobo_frame *frame,
                     const gobo_stats *stats)
{
    char lights[24], pixel_lights[24], prepared[24];
    snprintf(prepared, sizeof prepared, "%d%%", (int)(100 * stats->bounce_progress));
    snprintf(lights, sizeof lights, "%zu", frame->light_count);
    snprintf(pixel_lights, sizeof pixel_lights, "%d", frame->pixel_lights);
    const char *values[KEY_HELP_COUNT] = {
        [KEY_LIGHTS] = lights,
        [KEY_SHADOWS] = on_or_off(controls->settings.shadows),
        [KEY_PROFILES] = on_or_off(controls->settings.profiles),
        [KEY_BEAMS] = on_or_off(controls->settings.beams),
        [KEY_EFFECTS] = on_or_off(controls->settings.effects),
        [KEY_SOFT] = on_or_off(controls->settings.soft),
        [KEY_AREA] = on_or_off(controls->settings.area),
        [KEY_REFLECTIONS] = (const char *[]){"off", "sky", "scene"}[reach_of_reflections(frame)],
        [KEY_ANTI_ALIASING] = anti_aliasing_names[frame->anti_aliasing],
        [KEY_BOUNCE_LIGHT] = frame->bounce_light && stats->bounce_progress < 1
                                 ? prepared
                                 : on_or_off(frame->bounce_light),
        [KEY_OCCLUSION] = on_or_off(frame->ambient_occlusion > 0),
        [KEY_BEAM_QUALITY] = beam_quality_names[frame->beam_quality],
        [KEY_PATH] = path_names[frame->path],
        [KEY_PIXEL_LIGHTS] = frame->pixel_lights == GOBO_ALL_LIGHTS ? "all" : pixel_lights,
        [KEY_GEOMETRY] = geometry_names[frame->light_geometry],
        [KEY_VIEW] = gobo_debug_view_name(frame->debug_view),
        [KEY_LIGHT_COSTS] = on_or_off(controls->show_light_costs),
        [KEY_PAUSE] = on_or_off(controls->paused),
    };
    vec2s pen = xy(2 * MARGIN, 2 * MARGIN);
    add_backing(overlay, pen, KEY_HELP_COUNT * LINE_HEIGHT);
    for (int i = 0; i < KEY_HELP_COUNT; i++) {
        add_text(overlay, pen, KEY_HELP[i].keys, GOLD);
        add_row(overlay, &pen, 72, KEY_HELP[i].action, values[i] ? values[i] : "");
    }
}

/* A stacked bar for each frame, the newest on the right. A usual frame is two thirds high. */
static void add_graph(Overlay *overlay, vec2s corner, const Timings *timings)
{
    const int bars = INNER_WIDTH / BAR_WIDTH;
    float usual = 0.01f;
    for (int pass = 0; pass < GOBO_PASS_COUNT; pass++)
        usual += median_timer(timings, pass, bars);
    add_rectangle(overlay, corner, xy(INNER_WIDTH, GRAPH_HEIGHT), BACKING);
    for (int age = 0; age < bars && age < timings->count; age++) {
        float x = corner.x + (float)(INNER_WIDTH - (age + 1) * BAR_WIDTH), room = GRAPH_HEIGHT;
        for (int pass = 0; pass < GOBO_PASS_COUNT; pass++) {
            float height =
                fminf(room, timers_of(timings, age)[pass] * GRAPH_HEIGHT / (1.5f * usual));
            room -= height;
            add_rectangle(overlay, xy(x, corner.y + room), xy(BAR_WIDTH, height), pass_color(pass));
        }
    }
}

static void add_timer(Overlay *overlay, vec2s *pen, float indent, const Timings *timings, int timer)
{
    char value[32];
    snprintf(value, sizeof value, "%.2f ms", median_timer(timings, timer, STEADY_FRAMES));
    add_row(overlay, pen, indent, timer_name(timer), value);
}

static void add_timers(Overlay *overlay, float right, const Timings *timings)
{
    const gobo_stats *stats = &timings->stats;
    const struct {
        const char *name;
        size_t count;
    } counts[] = {{"lights visible", stats->lights_visible},
                  {"draw calls", stats->draw_calls},
                  {"GPU memory, MiB", stats->gpu_bytes >> 20}};
    vec2s pen = xy(right - PANEL_WIDTH, 2 * MARGIN);
    add_backing(overlay, pen,
                GRAPH_HEIGHT + MARGIN + (TIMER_COUNT + COUNT_OF(counts)) * LINE_HEIGHT);
    add_graph(overlay, pen, timings);
    pen.y += GRAPH_HEIGHT + MARGIN;
    for (int timer = 0; timer < TIMER_COUNT; timer++) {
        bool pass = timer < GOBO_PASS_COUNT;
        if (pass)
            add_rectangle(overlay, xy(pen.x, pen.y + 1), xy(6, 6), pass_color(timer));
        add_timer(overlay, &pen, pass ? 10 : 0, timings, timer);
    }
    for (int i = 0; i < COUNT_OF(counts); i++) {
        char value[24];
        snprintf(value, sizeof value, "%zu", counts[i].count);
        add_row(overlay, &pen, 0, counts[i].name, value);
    }
}

/* A lamp's number, where the lamp is in the view. */
static void add_light_label(Overlay *overlay, vec2s window, const gobo_frame *frame,
                            const DearLight *dear, const char *number)
{
    vec3s place = glms_vec3_sub(from_floats(dear->light.position), from_floats(frame->view_origin));
    mat4s view, projection;
    memcpy(view.raw, frame->view, sizeof view.raw);
    memcpy(projection.raw, frame->projection, sizeof projection.raw);
    vec4s clip = glms_mat4_mulv(projection, glms_mat4_mulv(view, glms_vec4(place, 1)));
    if (dear->light.type == GOBO_LIGHT_DIRECTIONAL || fmaxf(fabsf(clip.x), fabsf(clip.y)) >= clip.w)
        return;
    vec2s corner = xy(floorf(window.x * (1 + clip.x / clip.w) / 2 - text_width(number) / 2),
                      floorf(window.y * (1 - clip.y / clip.w) / 2));
    add_rectangle(overlay, xy(corner.x - 2, corner.y - 2), xy(text_width(number) + 4, LINE_HEIGHT),
                  BACKING);
    add_text(overlay, corner, number, GOLD);
}

enum { COST_COLUMNS = 7, COST_COLUMN_WIDTH = 64, MOST_COST_ROWS = 16 };

static void add_cost_row(Overlay *overlay, vec2s pen, char cells[COST_COLUMNS][24], uint32_t color)
{
    for (int i = 0; i < COST_COLUMNS; i++)
        add_text(overlay,
                 xy(pen.x + (float)((i + 1) * COST_COLUMN_WIDTH) - text_width(cells[i]), pen.y),
                 cells[i], i == 0 ? GOLD : color);
}

/* The lights' costs stand at the bottom of the window, in the middle. */
static void add_light_costs(Overlay *overlay, vec2s window, const gobo_frame *frame,
                            const DearestLights *dearest)
{
    char cells[COST_COLUMNS][24] = {"light", "type", "about ms", "pixels",
                                    "beam",  "maps", "triangles"};
    size_t rows = dearest->count < MOST_COST_ROWS ? dearest->count : MOST_COST_ROWS;
    vec2s size = xy(COST_COLUMNS * COST_COLUMN_WIDTH, (float)(rows + 1) * LINE_HEIGHT);
    vec2s pen = xy(floorf((window.x - size.x) / 2), floorf(window.y - size.y) - 2 * MARGIN);
    add_rectangle(overlay, xy(pen.x - MARGIN, pen.y - MARGIN),
                  xy(size.x + 2 * MARGIN, size.y + 2 * MARGIN), BACKING);
    add_cost_row(overlay, pen, cells, DIM);
    for (size_t i = 0; i < rows; i++) {
        const DearLight *dear = &dearest->items[i];
        const gobo_light_cost *cost = &dear->cost;
        snprintf(cells[0], sizeof *cells, "%zu", dear->index);
        snprintf(cells[1], sizeof *cells, "%s", light_names[dear->light.type]);
        snprintf(cells[2], sizeof *cells, "%.2f", cost->gpu_ms);
        snprintf(cells[3], sizeof *cells, "%llu", (unsigned long long)cost->pixels);
        snprintf(cells[4], sizeof *cells, "%llu", (unsigned long long)cost->beam_pixels);
        snprintf(cells[5], sizeof *cells, "%zu of %zu", cost->shadow_maps_drawn, cost->shadow_maps);
        snprintf(cells[6], sizeof *cells, "%zu", cost->shadow_triangles);
        pen.y += LINE_HEIGHT;
        add_cost_row(overlay, pen, cells, BRIGHT);
        add_light_label(overlay, window, frame, dear, cells[0]);
    }
}

/* Along the bottom, wrapped to the window. */
static void add_error(Overlay *overlay, vec2s window, const char *error)
{
    const float widest_letter = 8, room = fmaxf(window.x - 2 * MARGIN - widest_letter, 1);
    float height = (2 + floorf(text_width(error) / room)) * LINE_HEIGHT + 2 * MARGIN;
    add_rectangle(overlay, xy(0, window.y - height), xy(window.x, height), ALARM);
    vec2s pen = xy(MARGIN, floorf(window.y - height) + MARGIN);
    add_text(overlay, pen, "Showing the last good scene. The saved one has an error:", GOLD);
    for (float used = room; *error; error++) {
        if (used >= room) {
            used = 0;
            pen.y += LINE_HEIGHT;
        }
        const char letter[] = {*error, '\0'};
        add_text(overlay, xy(pen.x + used, pen.y), letter, BRIGHT);
        used += text_width(letter);
    }
}

void draw_panels(Overlay *overlay, const Display *display, const Controls *controls,
                 const gobo_frame *frame, const Timings *timings, const DearestLights *dearest,
                 const char *error)
{
    int width = display->canvas.width, height = display->canvas.height;
    /* Whole pixels keep the letters sharp. X11 reports no scale, so the height counts too. */
    float scale = fmaxf(fmaxf(roundf(display->scale), floorf((float)height / 500)), 1);
    vec2s window = xy(floorf((float)width / scale), (float)height / scale);
    if (!controls->hide_overlay) {
        add_keys(overlay, controls, frame, &timings->stats);
        if (window.x >= 2 * PANEL_WIDTH + 3 * MARGIN)
            add_timers(overlay, window.x, timings);
    }
    if (controls->show_light_costs)
        add_light_costs(overlay, window, frame, dearest);
    if (*error)
        add_error(overlay, window, error);
    draw_overlay(overlay, width, height, scale);
}
