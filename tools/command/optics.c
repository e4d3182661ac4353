#include "command/optics.h"

#include "command/options.h"
#include "common/console.h"

#include <math.h>
#include <stdlib.h>

#define RADIANS_IN_DEGREE 0.017453293f
#define LARGEST 1e15f

/* Gives how many there are between commas, or 0 for text that is not up to `most` finite numbers.
 */
static int split_numbers(const char *text, float *numbers, int most)
{
    for (int count = 0; count < most;) {
        char *end;
        numbers[count] = strtof(text, &end);
        if (end == text || !(fabsf(numbers[count++]) <= LARGEST) || (*end && *end != ','))
            return 0;
        if (!*end)
            return count;
        text = end + 1;
    }
    return 0;
}

static bool parse_amount(const char *name, const char *text, float most, float *amount)
{
    return (split_numbers(text, amount, 1) && *amount >= 0 && *amount <= most) ||
           print_error("%s: expected a number from 0 to %g, not \"%s\"", name, most, text);
}

static bool parse_turn(const char *name, const char *text, float *radians)
{
    if (!split_numbers(text, radians, 1))
        return print_error("%s: expected a number of degrees, not \"%s\"", name, text);
    *radians *= RADIANS_IN_DEGREE;
    return true;
}

static bool add_shutters(const char *name, const char *text, gobo_light *light)
{
    float numbers[2 * GOBO_MAX_SHUTTERS];
    int count = split_numbers(text, numbers, 2 * (GOBO_MAX_SHUTTERS - light->shutter_count));
    bool valid = count > 0 && count % 2 == 0;
    for (int i = 0; valid && i < count; i += 2) {
        valid = numbers[i + 1] >= 0 && numbers[i + 1] <= 1;
        light->shutters[light->shutter_count++] =
            (gobo_shutter){numbers[i] * RADIANS_IN_DEGREE, numbers[i + 1]};
    }
    return valid ||
           print_error("%s: expected up to four pairs in all, of an angle in degrees and a "
                       "depth from 0 to 1, not \"%s\"",
                       name, text);
}

static bool parse_prism(const char *name, const char *text, gobo_prism *prism)
{
    float numbers[3] = {0};
    if (split_numbers(text, numbers, 3) < 2 || numbers[0] != floorf(numbers[0]) || numbers[0] < 2 ||
        numbers[0] > GOBO_MAX_FACETS || numbers[1] < 0 || numbers[1] > 89)
        return print_error(
            "%s: expected 2 to 16 facets, a spread from 0 to 89 degrees and perhaps a "
            "rotation, as in 3,10,90, not \"%s\"",
            name, text);
    *prism = (gobo_prism){(int)numbers[0], numbers[1] * RADIANS_IN_DEGREE,
                          numbers[2] * RADIANS_IN_DEGREE};
    return true;
}

bool parse_optics(OpticsFlag flag, const char *name, const char *text, Optics *optics)
{
    gobo_light *light = &optics->light;
    switch (flag) {
    case OPTICS_MIRRORED:
        light->cookie_mirrored = true;
        return true;
    case OPTICS_ROTATION:
        return parse_turn(name, text, &light->cookie_rotation);
    case OPTICS_SECOND_COOKIE:
        optics->second_cookie = text;
        return true;
    case OPTICS_SECOND_CHANNEL:
        return parse_choice(name, text, channel_names, &optics->second_channel);
    case OPTICS_SECOND_ROTATION:
        return parse_turn(name, text, &light->second_cookie_rotation);
    case OPTICS_SECOND_OFFSET:
        return split_numbers(text, light->second_cookie_offset, 2) == 2 ||
               print_error("%s: expected two numbers, as in 0.25,0, not \"%s\"", name, text);
    case OPTICS_IRIS:
        return parse_amount(name, text, 1, &light->iris);
    case OPTICS_SHUTTERS:
        return add_shutters(name, text, light);
    case OPTICS_BLUR:
        return parse_amount(name, text, 1, &light->blur);
    case OPTICS_LENS_RADIUS:
        return parse_amount(name, text, LARGEST, &light->lens_radius);
    case OPTICS_FOCUS:
        return parse_amount(name, text, LARGEST, &light->focus);
    default:
        return parse_prism(name, text, &light->prism);
    }
}
