/* EULUMDAT (.ldt): one field on each line, and intensities in candela for 1,000 lumens. Its gamma
 * angles and C-planes are those of LM-63's type C. */
#include "light/photometry_reader.h"

#include "base/vector.h"
#include "light/eulumdat_numbers.h"

#include <string.h>

/* The file's symmetry indicator, which says which C-planes have values. */
typedef enum Planes { ALL_PLANES, ONE_PLANE, C0_TO_C180, C270_TO_C90, C0_TO_C90 } Planes;

/* A comma ends the number for gobo__scan_number(), and may be its decimal mark. */
static bool is_number_line(const char *line)
{
    double value;
    const char *end = gobo__scan_number(line + strspn(line, " \t"), &value);
    return end && (*end == ',' || end[strspn(end, " \t")] == '\n');
}

/* After its maker's name, a file has three numbers: the kind of luminaire, the symmetry, and the
 * count of planes. */
bool gobo__is_eulumdat(const char *text)
{
    for (int line = 0; line < 3; line++)
        if (!is_number_line(text = next_line(text)))
            return false;
    return true;
}

/* Skips fields such as names and sizes, whose lines may be empty. */
static void skip_lines(PhotometryReader *reader, size_t count)
{
    for (size_t i = 0; i < count && reader->at < reader->end; i++, reader->line++)
        reader->at = next_line(reader->at);
}

static size_t read_count_line(EulumdatText *text, const char *what, size_t least, size_t most)
{
    gobo__prepare_field(text, what, 0);
    size_t count = gobo__read_count(text->reader, what, least, most);
    skip_lines(text->reader, 1);
    return count;
}

/* Each lamp set is one way to fit the luminaire, and the first is taken. A set's six fields usually
 * come together; some writers list each field for all the sets in turn. */
static double read_flux(EulumdatText *text)
{
    enum { FIELDS = 6, BEFORE_FLUX = 2 };
    /* Lumens. A flux is typed by hand, so "2.000" is in doubt whatever the other numbers use. */
    const double doubtful_below = 100;
    PhotometryReader *reader = text->reader;
    size_t sets = read_count_line(text, "the number of lamp sets", 1, 1000), numbers = 0;
    for (const char *line = reader->at; numbers <= sets && is_number_line(line); numbers++)
        line = next_line(line);
    size_t before = BEFORE_FLUX * (numbers == sets ? sets : 1);
    skip_lines(reader, before);
    gobo__prepare_field(text, "the lamps' flux", doubtful_below);
    double flux = gobo__read_real(reader, "the lamps' flux");
    if (flux <= 0)
        gobo__refuse_photometry(reader,
                                "the lamps' flux is not above 0, so the intensities have no scale");
    skip_lines(reader, FIELDS * sets - before);
    return flux;
}

/* Writers that know no factor leave 0, or no number. */
static double read_conversion_factor(EulumdatText *text)
{
    const char *line = text->reader->at;
    if (strcspn(line, "0123456789") >= strcspn(line, "\n"))
        return 1;
    gobo__prepare_field(text, "the conversion factor", 0);
    double factor = gobo__read_real(text->reader, "the conversion factor");
    return factor > 0 ? factor : 1;
}

/* Gives what turns the file's values into candela. */
static double read_luminaire(EulumdatText *text)
{
    enum { NAMES = 5, SIZES = 9, SHARES_OF_FLUX = 2, DIRECT_RATIOS = 10 };
    skip_lines(text->reader, NAMES + SIZES + SHARES_OF_FLUX);
    double factor = read_conversion_factor(text);
    skip_lines(text->reader, 2); /* the factor's line, and the tilt of the measurement */
    double flux = read_flux(text);
    skip_lines(text->reader, DIRECT_RATIOS);
    return factor * flux / 1000;
}

/* A file lists the angles of all planes, even those that its symmetry gives no values. */
static void keep_measured_planes(Angles *angles, Planes planes)
{
    const float rounding = 0.01f;
    float first = planes == C270_TO_C90 ? 90 : 0;
    float last = planes == ALL_PLANES ? 360 : planes == C0_TO_C90 ? 90 : first + 180;
    size_t kept = 0;
    for (size_t i = 0; i < angles->count; i++)
        if (angles->values[i] > first - rounding && angles->values[i] < last + rounding)
            angles->values[kept++] = angles->values[i];
    angles->count = kept;
}

static void reverse_planes(IesFile *file)
{
    size_t length = file->vertical.count, last = file->horizontal.count - 1;
    for (size_t plane = 0; 2 * plane < last; plane++)
        for (size_t i = 0; i < length; i++) {
            float *one = &file->values[plane * length + i],
                  *other = &file->values[(last - plane) * length + i];
            float kept = *one;
            *one = *other, *other = kept;
        }
}

static void read_planes(PhotometryReader *reader, IesFile *file, Planes planes, size_t listed)
{
    static const Symmetry EXPECTED[] = {[C0_TO_C180] = SYMMETRY_ACROSS_0,
                                        [C270_TO_C90] = SYMMETRY_ACROSS_90,
                                        [C0_TO_C90] = SYMMETRY_QUADRANT};
    if (planes == ONE_PLANE) {
        gobo__skip_numbers(reader, listed, "a C-plane's angle");
        file->horizontal.values[0] = 0;
        file->symmetry = SYMMETRY_AXIAL;
        return;
    }
    gobo__read_angles(reader, &file->horizontal, "a C-plane's angle", 0, 360);
    keep_measured_planes(&file->horizontal, planes);
    if (file->horizontal.count > 0)
        file->symmetry = gobo__find_symmetry(reader, &file->horizontal);
    if (planes != ALL_PLANES && file->symmetry != EXPECTED[planes])
        gobo__refuse_photometry(reader, "the C-planes lack those that bound symmetry %d",
                                (int)planes);
}

void gobo__read_eulumdat(PhotometryReader *reader, char *characters, IesFile *file)
{
    EulumdatText text = gobo__begin_eulumdat(reader, characters);
    file->info.photometric_type = 'C';
    skip_lines(reader, 2);
    Planes planes = (Planes)read_count_line(&text, "the symmetry", ALL_PLANES, C0_TO_C90);
    size_t listed =
        read_count_line(&text, "the number of C-planes", planes != ONE_PLANE, MOST_ANGLES);
    skip_lines(reader, 1);
    file->vertical.count = read_count_line(&text, "the number of gamma angles", 2, MOST_ANGLES);
    skip_lines(reader, 1);
    double scale = read_luminaire(&text);
    file->horizontal.count = planes == ONE_PLANE ? 1 : listed;
    if (!gobo__make_room_for_candelas(reader, file, planes == ALL_PLANES ? 1 : 4))
        return;
    gobo__prepare_angles(&text, listed + file->vertical.count);
    read_planes(reader, file, planes, listed);
    gobo__read_angles(reader, &file->vertical, "a gamma angle", 0, 180);
    size_t numbers = gobo__prepare_candelas(&text, file->vertical.count * file->horizontal.count);
    /* Some writers store every plane. Where the wanted ones come first, that does no harm. In rows
     * of several numbers, any other excess may be a number that a blank has cut in two. */
    size_t every_plane = listed * file->vertical.count;
    bool may_go_on =
        planes != ALL_PLANES && planes != C270_TO_C90 && (!text.has_rows || numbers == every_plane);
    gobo__read_candelas(reader, file, scale, may_go_on);
    if (planes == C270_TO_C90 && reader->result == GOBO_OK)
        reverse_planes(file);
}
