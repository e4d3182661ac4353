/* Types B and A aim their angles (0, 0) along the light's direction, with positive vertical angles
 * toward +Y and positive horizontal ones toward +X. B has its poles on the X axis, A on Y. */
#include "light/ies.h"

enum { MAX_TABLE_SIDE = 2048, MAX_PROBES = 1 << 19 };

/* The error allowed on each of the table's axes, as a share of the peak. */
#define TOLERANCE 0.004f

/* Degrees: from the light's direction, and around it from +X toward +Y. */
typedef struct Bearing {
    float off_axis, around;
} Bearing;

/* Between two of the file's angles. */
typedef struct Blend {
    size_t before, after;
    float fraction;
} Blend;

static float last_of(const Angles *angles)
{
    return angles->values[angles->count - 1];
}

static bool covers(const Angles *angles, float angle)
{
    return angle >= angles->values[0] && angle <= last_of(angles);
}

static Blend locate(const Angles *angles, float angle)
{
    size_t before = 0, after = angles->count - 1;
    while (after - before > 1) {
        size_t middle = (before + after) / 2;
        if (angles->values[middle] <= angle)
            before = middle;
        else
            after = middle;
    }
    float gap = angles->values[after] - angles->values[before];
    return (Blend){before, after,
                   gap > 0 ? clamp_to((angle - angles->values[before]) / gap, 0, 1) : 0};
}

/* Wraps an angle into the 360 degrees from `first` on. */
static float wrap_from(float first, float angle)
{
    return angle - 360 * floorf((angle - first) / 360);
}

static Blend locate_around(const IesFile *file, float around)
{
    const Angles *angles = &file->horizontal;
    float first = angles->values[0], last = last_of(angles), angle = wrap_from(first, around);
    if (file->symmetry == SYMMETRY_NONE && angle > last)
        return (Blend){angles->count - 1, 0, clamp_to((angle - last) / (first + 360 - last), 0, 1)};
    if (file->symmetry != SYMMETRY_NONE && angle > first + 180)
        angle = 2 * first + 360 - angle;
    if (file->symmetry == SYMMETRY_QUADRANT && angle > 90)
        angle = 180 - angle;
    return locate(angles, angle);
}

static float interpolate(const IesFile *file, Blend vertical, Blend horizontal)
{
    const float *before = file->values + horizontal.before * file->vertical.count;
    const float *after = file->values + horizontal.after * file->vertical.count;
    return glm_lerp(glm_lerp(before[vertical.before], before[vertical.after], vertical.fraction),
                    glm_lerp(after[vertical.before], after[vertical.after], vertical.fraction),
                    horizontal.fraction);
}

static float degrees_of(float y, float x)
{
    return glm_deg(atan2f(y, x));
}

/* In types B and A, angles that start at 0 stand for both sides. */
static float mirrored(const Angles *angles, float angle)
{
    return angles->values[0] == 0 ? fabsf(angle) : angle;
}

static float value_toward(const IesFile *file, Bearing bearing)
{
    if (file->info.photometric_type == 'C') {
        if (!covers(&file->vertical, bearing.off_axis))
            return 0;
        return interpolate(file, locate(&file->vertical, bearing.off_axis),
                           locate_around(file, bearing.around));
    }
    float off_axis = glm_rad(bearing.off_axis), around = glm_rad(bearing.around);
    float x = sinf(off_axis) * cosf(around), y = sinf(off_axis) * sinf(around),
          ahead = cosf(off_axis);
    bool type_b = file->info.photometric_type == 'B';
    float vertical = mirrored(&file->vertical, degrees_of(y, type_b ? ahead : hypotf(x, ahead)));
    float horizontal =
        mirrored(&file->horizontal, degrees_of(x, type_b ? hypotf(y, ahead) : ahead));
    if (!covers(&file->vertical, vertical) || !covers(&file->horizontal, horizontal))
        return 0;
    return interpolate(file, locate(&file->vertical, vertical),
                       locate(&file->horizontal, horizontal));
}

static Bearing bearing_of(char type, float vertical, float horizontal)
{
    if (type == 'C')
        return (Bearing){vertical, horizontal};
    float up = glm_rad(vertical), right = glm_rad(horizontal);
    float x = sinf(right) * (type == 'B' ? 1 : cosf(up)),
          y = sinf(up) * (type == 'B' ? cosf(right) : 1);
    return (Bearing){degrees_of(hypotf(x, y), cosf(up) * cosf(right)), degrees_of(y, x)};
}

static float column_angle(float column, int width)
{
    float fraction = column / (float)(width - 1);
    return 180 * fraction * fraction;
}

static float row_angle(float row, int height)
{
    return 360 * (row + 0.5f) / (float)height;
}

/* What a table would give if only one of its axes were `size` texels, and the other exact. */
typedef float Resample(const IesFile *file, Bearing bearing, int size);

static float between_columns(const IesFile *file, Bearing bearing, int width)
{
    float column = sqrtf(bearing.off_axis / 180) * (float)(width - 1), before = floorf(column);
    return glm_lerp(value_toward(file, (Bearing){column_angle(before, width), bearing.around}),
                    value_toward(file, (Bearing){column_angle(before + 1, width), bearing.around}),
                    column - before);
}

static float between_rows(const IesFile *file, Bearing bearing, int height)
{
    float row = bearing.around / 360 * (float)height - 0.5f, before = floorf(row);
    return glm_lerp(value_toward(file, (Bearing){bearing.off_axis, row_angle(before, height)}),
                    value_toward(file, (Bearing){bearing.off_axis, row_angle(before + 1, height)}),
                    row - before);
}

/* Even probes are the file's angles, and odd ones lie halfway. */
static float probe_angle(const Angles *angles, size_t probe, float inset)
{
    float angle = (angles->values[probe / 2] + angles->values[(probe + 1) / 2]) / 2;
    return clamp_to(angle, angles->values[0] + inset, last_of(angles) - inset);
}

static bool is_fine_enough(const IesFile *file, Resample *resample, int size)
{
    char type = file->info.photometric_type;
    /* On the very edge of B and A, rounding decides between the value and 0. */
    float inset = type == 'C' ? 0 : 0.01f;
    size_t columns = 2 * file->vertical.count - 1, rows = 2 * file->horizontal.count - 1;
    if (columns * rows > MAX_PROBES)
        return false; /* a file so fine deserves the largest table */
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            Bearing bearing = bearing_of(type, probe_angle(&file->vertical, column, inset),
                                         probe_angle(&file->horizontal, row, inset));
            if (fabsf(resample(file, bearing, size) - value_toward(file, bearing)) > TOLERANCE)
                return false;
        }
    }
    return true;
}

static int least_size(const IesFile *file, Resample *resample, int size)
{
    while (size < MAX_TABLE_SIDE && !is_fine_enough(file, resample, size))
        size *= 2;
    return size;
}

static gobo_result make_table(const gobo_hooks *hooks, const IesFile *file, const char *name,
                              LinearImage *table)
{
    int width = least_size(file, between_columns, 64), height = least_size(file, between_rows, 1);
    float *texels = gobo__allocate(hooks, (size_t)width * (size_t)height, sizeof *texels);
    if (!texels)
        return FAIL(hooks, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    *table = (LinearImage){width, height, 1, texels};
    for (int row = 0; row < height; row++)
        for (int column = 0; column < width; column++)
            *texels++ = clamp_to(value_toward(file, (Bearing){column_angle((float)column, width),
                                                              row_angle((float)row, height)}),
                                 0, 1);
    return GOBO_OK;
}

gobo_result gobo__read_ies(const gobo_hooks *hooks, const void *bytes, size_t size,
                           const char *name, gobo_ies_info *info, LinearImage *table)
{
    *info = (gobo_ies_info){0};
    *table = (LinearImage){0};
    if (!bytes)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the bytes are NULL", name);
    IesFile file;
    gobo_result result = gobo__parse_ies(hooks, bytes, size, name, &file);
    if (result == GOBO_OK)
        result = make_table(hooks, &file, name, table);
    if (result == GOBO_OK)
        *info = file.info;
    gobo__free_ies_file(hooks, &file);
    return result;
}
