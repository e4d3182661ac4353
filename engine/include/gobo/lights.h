/* Part of gobo.h: cookies, photometric profiles, lights and skies. */
#ifndef GOBO_LIGHTS_API_H
#define GOBO_LIGHTS_API_H

#include "materials.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Cookies ------------------------------------------------------------------------------- */

typedef enum gobo_cookie_channel {
    /* Chooses by the image. An opaque one is read as RGB. One with transparency is a stencil if it
     * shows one plate: a single rim, dark or of coloured or grey glass, that encloses a pattern and
     * nearly all that is opaque. Lettering and a white disc are no plates. Any other is RGBA if it
     * has a hue or is opaque in both dark and bright places, and alpha if not. */
    GOBO_CHANNEL_AUTO,
    GOBO_CHANNEL_RGB,    /* sRGB-decoded, unless the image is float */
    GOBO_CHANNEL_ALPHA,  /* white light, scaled by alpha */
    GOBO_CHANNEL_RGBA,   /* RGB x alpha */
    GOBO_CHANNEL_STENCIL /* a stage gobo: over white inside its rim, and over black outside */
} gobo_cookie_channel;

typedef enum gobo_cookie_layout {
    GOBO_LAYOUT_FLAT,
    GOBO_LAYOUT_SIX_IMAGES,      /* +X -X +Y -Y +Z -Z, as in an OpenGL cube map; +Z lies ahead */
    GOBO_LAYOUT_STRIP,           /* 6:1, in that order */
    GOBO_LAYOUT_COLUMN,          /* 1:6 */
    GOBO_LAYOUT_CROSS,           /* 4:3 */
    GOBO_LAYOUT_VERTICAL_CROSS,  /* 3:4 */
    GOBO_LAYOUT_EQUIRECTANGULAR, /* 2:1 */
    GOBO_LAYOUT_EVERY_FACE       /* 1:1 */
} gobo_cookie_layout;

typedef struct gobo_cookie_options {
    /* False: a flat cookie, for spot and directional lights (and points, if it is square).
     * True: a point light's cube, its layout known by the image's proportions. */
    bool cube;
    gobo_cookie_channel channel; /* auto */
    const char *label;
} gobo_cookie_options;

typedef struct gobo_cookie_info {
    gobo_cookie_layout layout;
    gobo_cookie_channel channel; /* never auto */
    int width, height;           /* of the flat image, or of one face */
    const char *reason;          /* why that channel was chosen, in words; never freed */
} gobo_cookie_info;

GOBO_API gobo_cookie_options gobo_default_cookie_options(void); /* NULL options mean these */
GOBO_API gobo_result gobo_load_cookie(gobo_renderer *renderer, const char *path,
                                      const gobo_cookie_options *options, gobo_cookie *cookie);
GOBO_API gobo_result gobo_load_cookie_faces(gobo_renderer *renderer, const char *const paths[6],
                                            const gobo_cookie_options *options,
                                            gobo_cookie *cookie);
/* Makes a cookie from one image, or from the six faces of a cube. */
GOBO_API gobo_result gobo_create_cookie(gobo_renderer *renderer, const gobo_image *images,
                                        size_t image_count, const gobo_cookie_options *options,
                                        gobo_cookie *cookie);
/* Uses a texture of yours as a cookie: what you draw into it before gobo_render() shows in that
 * frame. GOBO_CHANNEL_AUTO means RGB here. */
GOBO_API gobo_result gobo_wrap_cookie(gobo_renderer *renderer, const gobo_gl_texture *source,
                                      gobo_cookie_channel channel, gobo_cookie *cookie);
GOBO_API gobo_result gobo_get_cookie_info(gobo_renderer *renderer, gobo_cookie cookie,
                                          gobo_cookie_info *info);
GOBO_API gobo_result gobo_destroy_cookie(gobo_renderer *renderer, gobo_cookie cookie);

/* ---- IES profiles: LM-63, 1986 to 2019, or EULUMDAT; known by content ---------------------- */

typedef struct gobo_ies_info {
    float peak_candela;    /* as a light's intensity, makes the lamp shine at its rated strength */
    int year;              /* of the file's edition of LM-63; 0 for EULUMDAT */
    char photometric_type; /* 'C', 'B' or 'A' */
    int vertical_angles, horizontal_angles; /* how many the file lists */
} gobo_ies_info;

GOBO_API gobo_result gobo_load_ies(gobo_renderer *renderer, const char *path, gobo_ies *ies);
GOBO_API gobo_result gobo_create_ies(gobo_renderer *renderer, const void *bytes, size_t size,
                                     const char *label, gobo_ies *ies);
GOBO_API gobo_result gobo_get_ies_info(gobo_renderer *renderer, gobo_ies ies, gobo_ies_info *info);
GOBO_API gobo_result gobo_destroy_ies(gobo_renderer *renderer, gobo_ies ies);

/* ---- Lights -------------------------------------------------------------------------------- */

typedef enum gobo_light_type {
    GOBO_LIGHT_DIRECTIONAL,
    GOBO_LIGHT_POINT,
    GOBO_LIGHT_SPOT,
    /* A rectangle that shines from one side, and shows its cookie. It is not drawn. Its intensity
     * is its candela straight ahead, and it always falls off as the inverse square. */
    GOBO_LIGHT_AREA
} gobo_light_type;

/* How a lamp dims with distance d, where q = (d / range)^2, W = sat(1 - q^2)^2, and sat clamps from
 * 0 to 1. Every falloff is 0 from `range` on. */
typedef enum gobo_falloff {
    GOBO_FALLOFF_INVERSE_SQUARE, /* W / d^2: physical */
    GOBO_FALLOFF_INVERSE_LINEAR, /* W / d */
    GOBO_FALLOFF_SOFT,           /* sat((1 - q) / 0.36) / (1 + 25 q) */
    GOBO_FALLOFF_RANGE_SQUARED,  /* (1 - d / range)^2 */
    GOBO_FALLOFF_NONE
} gobo_falloff;

/* How a light ranks on forward-drawn objects: a high one is always shaded per pixel, and a low one
 * never is. */
typedef enum gobo_importance {
    GOBO_IMPORTANCE_AUTO,
    GOBO_IMPORTANCE_HIGH,
    GOBO_IMPORTANCE_LOW
} gobo_importance;

/* A straight blade that is pushed into a spot's gate, the plane where its cookies stand. */
typedef struct gobo_shutter {
    float angle; /* of the side that it comes from: 0 is the right, and pi / 2 the top */
    float depth; /* 0 at the gate's edge, 0.5 at its middle and 1 at its far edge */
} gobo_shutter;

/* Copies of a spot that fan out from its lens, and share its light and its shadow map. */
typedef struct gobo_prism {
    int facets;     /* 0 for no prism, or 2 to GOBO_MAX_FACETS */
    float spread;   /* each copy's angle from the axis, below 90 degrees */
    float rotation; /* where the first copy leans: 0 is right, and pi / 2 up */
} gobo_prism;

/* Lights that share a type, falloff, cookie, profile and kind of shadow share a draw call. */
typedef struct gobo_light {
    gobo_light_type type;
    float position[3];  /* origin. For a directional light it anchors the cookie */
    float direction[3]; /* -Z; any length but zero */
    float up[3];        /* +Y; the top of the cookie */
    float color[3];     /* white */
    float intensity;    /* 1. With PBR and inverse square: candela, or lux if directional */
    float range;        /* 10 m. A light costs what its range covers on screen */
    gobo_falloff falloff;
    float inner_angle;      /* 0; the half-angle where a spot starts to fade */
    float outer_angle;      /* pi / 4; up to 179 degrees, below 90 with a cookie or an aspect */
    float aspect;           /* 0. Width / height makes a spot a rectangular projector */
    float cookie_size;      /* 10 m for each repeat of a directional cookie */
    float cookie_offset[2]; /* 0; added to (u, v) of a flat cookie */
    gobo_cookie cookie;
    gobo_ies ies;               /* point and spot lights; scaled so that its peak is 1 */
    gobo_importance importance; /* auto */
    float shadow_bias;          /* 1; scales the built-in offsets. More: less acne, more leaks */
    uint8_t layers;             /* 255; lights the draws that share a bit */
    bool shadow;                /* false. Redrawn only when the light or a caster changes */
    bool beam;                  /* false. Visible in gobo_frame.haze */
    uint8_t shadow_layers;      /* 255: all cast. Otherwise only the draws that share a bit */
    /* The light's size. With one, shadows soften with distance and highlights widen. */
    float radius;         /* 0 m; of a point or spot light */
    float angular_radius; /* 0; of a directional light, below 90 degrees. The sun's is 0.0047 */
    float size[2];        /* 1 x 1 m; an area light's width and height */
    /* False. True, with `shadow`: glass and blended surfaces dim and colour the light. The first
     * light that has such casters adds half as much again to the shadows' memory. */
    bool tinted_shadow;
    float bounce; /* 1; scales the light that it gives to gobo_frame.bounce_light */

    /* The optics of a spot below 90 degrees. All are 0, which is off, and may change in any frame;
     * only the lens and the prism's spread redraw a shadow. They stand in the spot's gate, whose
     * edge is 1 from its middle. Angles there run counter-clockwise, seen from behind the light. */
    gobo_cookie second_cookie; /* multiplies the first. It repeats, so its offset scrolls it */
    float second_cookie_rotation;
    float second_cookie_offset[2];
    float cookie_rotation; /* of a directional light's cookie too */
    float iris;            /* 0 to 1 (shut): only the middle 1 - iris of the gate passes */
    float blur;            /* 0 to 1: frost, as the radius of a blurring disc in the gate */
    float lens_radius;     /* metres: the light leaves a disc at `position`, and not a point */
    float focus;           /* metres past a lens where the gate is sharp; 0 is everywhere */
    gobo_prism prism;
    int shutter_count;
    gobo_shutter shutters[GOBO_MAX_SHUTTERS];
    /* False. True flips the cookie left to right, before it is turned. Directional and area lights
     * take this field too. */
    bool cookie_mirrored;

    float beam_intensity; /* 1; scales its beam alone */
} gobo_light;

GOBO_API gobo_light gobo_default_light(gobo_light_type type);

/* ---- Sky and spherical harmonics ----------------------------------------------------------- */

/* Radiance in world axes: RGB for each real harmonic, whose shapes are, in order,
 * 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy (orthonormal, all signs positive). Zero is darkness. */
typedef struct gobo_sh {
    float coefficients[9][3];
} gobo_sh;

/* The gobo_sh_* functions need no context. Each gobo_sh_add_* adds to `sh`, or fails and leaves it
 * alone. */
GOBO_API gobo_result gobo_sh_add_ambient(gobo_sh *sh, const float radiance[3]);
/* Adds the light as a distant one, as bright as it is at `position`, with no cookie, profile or
 * shadow. */
GOBO_API gobo_result gobo_sh_add_light(gobo_sh *sh, const gobo_light *light,
                                       const float position[3]);
GOBO_API gobo_result gobo_sh_add_equirectangular(gobo_sh *sh, const gobo_image *image);
/* Adds the faces of an OpenGL cube map, +X -X +Y -Y +Z -Z, read along world directions. */
GOBO_API gobo_result gobo_sh_add_cube(gobo_sh *sh, const gobo_image faces[6]);
/* What a white matte surface that faces `normal` shows: irradiance / pi, at least 0. */
GOBO_API gobo_result gobo_sh_evaluate(const gobo_sh *sh, const float normal[3], float color[3]);

/* Makes a sky from an equirectangular image with -Z at its centre. A sky is the background, and
 * gives ambient light through nine spherical harmonics. */
GOBO_API gobo_result gobo_load_sky(gobo_renderer *renderer, const char *path, gobo_sky *sky);
GOBO_API gobo_result gobo_create_sky(gobo_renderer *renderer, const gobo_image *image,
                                     const char *label, gobo_sky *sky);
/* Makes a sky from a cube's faces, which are laid out as for gobo_sh_add_cube(). */
GOBO_API gobo_result gobo_load_sky_faces(gobo_renderer *renderer, const char *const paths[6],
                                         gobo_sky *sky);
GOBO_API gobo_result gobo_create_sky_faces(gobo_renderer *renderer, const gobo_image faces[6],
                                           const char *label, gobo_sky *sky);
/* Makes a sky from a cube map of yours, read along world directions. The background always shows
 * its present contents; its light is measured now, and again by gobo_refresh_sky(). Both calls wait
 * for the GPU. */
GOBO_API gobo_result gobo_wrap_sky(gobo_renderer *renderer, const gobo_gl_texture *source,
                                   gobo_sky *sky);
GOBO_API gobo_result gobo_refresh_sky(gobo_renderer *renderer, gobo_sky sky);
GOBO_API gobo_result gobo_destroy_sky(gobo_renderer *renderer, gobo_sky sky);

#ifdef __cplusplus
}
#endif

#endif
