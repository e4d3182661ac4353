#include "image/cookie_channel.h"

#include "image/stencil.h"

void gobo__survey_texels(ImagePart part, TexelSurvey *survey)
{
    TexelReader reader;
    gobo__begin_reading(&reader, part.image);
    for (int y = 0; y < part.height; y++) {
        for (int x = 0; x < part.width; x++) {
            Texel texel = texel_at(&reader, part.x + x, part.y + y);
            float most = glms_vec3_max(texel.color), spread = most - glms_vec3_min(texel.color);
            survey->transparent |= texel.alpha < 1;
            survey->not_grey |= spread > 0;
            /* About two sRGB steps, which paint programs leave in a grey mask. */
            if (spread > 0 && spread * texel.alpha > 0.0007f + 0.018f * sqrtf(most))
                survey->hue = true;
            if (texel.alpha > 0.98f)
                survey->tones[(int)(min_of(sqrtf(most), 0.99f) * TONE_COUNT)]++;
        }
    }
}

/* Whether over a quarter of the scale lies between the darkest and the brightest opaque texels,
 * leaving out a few strays. */
static bool has_dark_and_bright(const TexelSurvey *survey)
{
    const size_t *tones = survey->tones, last = TONE_COUNT - 1;
    size_t all = 0, darkest = 0, brightest = last;
    for (size_t i = 0; i <= last; i++)
        all += tones[i];
    for (size_t passed = 0; darkest < last && (passed += tones[darkest]) <= all / 500;)
        darkest++;
    for (size_t passed = 0; brightest > 0 && (passed += tones[brightest]) <= all / 500;)
        brightest--;
    return brightest > darkest + TONE_COUNT / 4;
}

/* NULL if the picture is no stage gobo. */
static const char *why_a_stage_gobo(ImagePart part)
{
    TexelReader reader;
    gobo__begin_reading(&reader, part.image);
    Plate plate;
    gobo__find_plate(&reader, part, &plate);
    return plate.why_a_gobo;
}

gobo_cookie_channel gobo__choose_channel(const TexelSurvey *survey, const ImagePart *whole,
                                         const char **reason)
{
    if (!survey->transparent) {
        *reason = "it is opaque";
        return GOBO_CHANNEL_RGB;
    }
    *reason = whole ? why_a_stage_gobo(*whole) : NULL;
    if (*reason)
        return GOBO_CHANNEL_STENCIL;
    if (survey->hue || has_dark_and_bright(survey)) {
        *reason = survey->hue ? "it has transparency and a hue"
                              : "it has transparency, and its opaque part is both dark and bright";
        return GOBO_CHANNEL_RGBA;
    }
    *reason = "it has transparency, and all that is opaque is one grey";
    return GOBO_CHANNEL_ALPHA;
}
