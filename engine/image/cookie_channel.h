/* Which of an image's channels say where a cookie passes light. */
#ifndef GOBO_IMAGE_COOKIE_CHANNEL_H
#define GOBO_IMAGE_COOKIE_CHANNEL_H

#include "image/image.h"

enum { TONE_COUNT = 16 };

/* What the texels of some parts of images are like. Zero is before any is surveyed. */
typedef struct TexelSurvey {
    bool transparent;
    bool hue;                 /* some texel has enough colour to see */
    bool not_grey;            /* some texel has colour, however slight */
    size_t tones[TONE_COUNT]; /* counts of opaque texels, from black to white */
} TexelSurvey;

void gobo__survey_texels(ImagePart part, TexelSurvey *survey);
/* The rule of GOBO_CHANNEL_AUTO. `whole` is NULL where the faces of a cube are several pictures. */
gobo_cookie_channel gobo__choose_channel(const TexelSurvey *survey, const ImagePart *whole,
                                         const char **reason);

#endif
