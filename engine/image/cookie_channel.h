/* Which of an image's channels say where a cookie passes light. */
#ifndef GOBO_IMAGE_COOKIE_CHANNEL_H
#define GOBO_IMAGE_COOKIE_CHANNEL_H

#include "image/image.h"

enum { TONE_COUNT = 16 };

/* Of some parts of images. Zero is none. */
typedef struct TexelSurvey {
    bool transparent;
    bool hue;                 /* enough to see */
    bool not_grey;            /* however slightly */
    size_t tones[TONE_COUNT]; /* opaque texels, from black to white */
} TexelSurvey;

void gobo__survey_texels(ImagePart part, TexelSurvey *survey);
/* The rule of GOBO_CHANNEL_AUTO. `whole` is NULL where the faces of a cube are several pictures. */
gobo_cookie_channel gobo__choose_channel(const TexelSurvey *survey, const ImagePart *whole,
                                         const char **reason);

#endif
