/* Part of gobo.h: describing a view, and rendering it. */
#ifndef GOBO_FRAME_API_H
#define GOBO_FRAME_API_H

#include "draws.h"
#include "meshes.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum gobo_shading { GOBO_SHADING_PBR, GOBO_SHADING_PHONG, GOBO_SHADING_BLINN } gobo_shading;

typedef enum gobo_path {
    GOBO_PATH_DEFERRED, /* becomes forward, with a log line, where the driver cannot do it */
    GOBO_PATH_FORWARD   /* allocates no G-buffer */
} gobo_path;

/* How the deferred path finds a light's pixels. All give the same image. */
typedef enum gobo_light_geometry {
    GOBO_GEOMETRY_TILES,  /* each volume cut to the screen tiles where it meets a surface */
    GOBO_GEOMETRY_MESHES, /* spheres and cones, depth-tested */
    GOBO_GEOMETRY_GRID    /* one pass, in which each pixel loops over its lights */
} gobo_light_geometry;

typedef enum gobo_tone_map {
    GOBO_TONE_MAP_NEUTRAL, /* Khronos PBR Neutral */
    GOBO_TONE_MAP_ACES,
    GOBO_TONE_MAP_NONE,
    GOBO_TONE_MAP_AGX /* keeps hues in dim light, and takes bright colours to white */
} gobo_tone_map;

typedef enum gobo_anti_aliasing {
    GOBO_ANTI_ALIASING_NONE,
    GOBO_ANTI_ALIASING_EDGES,       /* smooths the edges of opaque geometry, and nothing else */
    GOBO_ANTI_ALIASING_SUPERSAMPLE, /* 2 x 2 samples a pixel: all of gobo_textures are that size */
    /* Gathers samples over frames, and rebuilds what render_scale leaves out. A view keeps 24 bytes
     * for each pixel. Where the driver has no half floats, GOBO_ANTI_ALIASING_EDGES is used
     * instead, with a log line. */
    GOBO_ANTI_ALIASING_TEMPORAL
} gobo_anti_aliasing;

typedef enum gobo_quality {
    GOBO_QUALITY_LOW,
    GOBO_QUALITY_MEDIUM,
    GOBO_QUALITY_HIGH,
    GOBO_QUALITY_ULTRA /* only for gobo_set_quality(), and not a beam_quality */
} gobo_quality;

/* What a frame shows. LIT and VOLUMES are drawn by the frame's own path, TIERS by the forward path,
 * and the rest by the deferred path. */
typedef enum gobo_debug_view {
    GOBO_VIEW_LIT,
    GOBO_VIEW_ALBEDO,
    GOBO_VIEW_GLOSS,
    GOBO_VIEW_NORMALS,  /* world normal / 2 + 1 / 2 */
    GOBO_VIEW_DEPTH,    /* linear output: metres along the view axis */
    GOBO_VIEW_POSITION, /* rebuilt from depth. Linear output: world position; else its fraction */
    GOBO_VIEW_VOLUMES,  /* the lit frame under the wireframes of the light volumes */
    GOBO_VIEW_OVERDRAW, /* heat map. Linear output: how many light fragments the pixel ran */
    GOBO_VIEW_TIERS,    /* forward objects: red per pixel, green per vertex, blue SH; others grey */
    GOBO_VIEW_BOUNCE,   /* the indirect light that arrives, as a white surface would show it */
    /* A colour for each region of bounce light's cells; grey where there is none. */
    GOBO_VIEW_CELLS,
    GOBO_VIEW_OCCLUSION, /* ambient occlusion alone */
    /* Where scene reflections come from: white from a mirror's image, red from the screen, a green
     * for each probe, and blue from the sky. */
    GOBO_VIEW_REFLECTIONS,
    /* Motion vectors. Linear output: pixels, in red and green. Otherwise grey at rest, and full
     * colour at 8 pixels. */
    GOBO_VIEW_MOTION,
    GOBO_VIEW_COUNT
} gobo_debug_view;

typedef struct gobo_target {
    uint32_t framebuffer; /* 0, the window's */
    int x, y;             /* 0; the viewport's lower left corner. Pixels outside it are kept */
    int width, height;
    bool linear;      /* false: exposed, tone-mapped, dithered sRGB. True: HDR before exposure */
    bool write_depth; /* false. True also writes the scene's depth, so that you can draw on top */
    /* False. True blends the frame over what is there, with premultiplied alpha. It draws no sky
     * or background, and leaves the colour and depth of empty pixels alone. */
    bool overlay;
} gobo_target;

/* A value for pixel_lights: one pass through the light grid gives an object every light but those
 * of low importance. Any number that holds all of the frame's lights does the same. */
#define GOBO_ALL_LIGHTS INT32_MAX

/* A surface keeps T = exp(-density x distance) of its light, and gains (1 - T) x color. Beams and
 * added surfaces only lose; the sky and the background are left alone. */
typedef struct gobo_fog {
    float density;  /* 0; per metre */
    float color[3]; /* black; radiance */
} gobo_fog;

/* Above `base`, a density is scaled by exp(-(y - base) / falloff). */
typedef struct gobo_height_falloff {
    float base;    /* 0 m */
    float falloff; /* 0 m, which leaves the density even */
} gobo_height_falloff;

/* A box adds its density to the haze. A sphere adds that times 1 - r^2, with r 1 at its surface. */
typedef struct gobo_haze_volume {
    gobo_shape shape;    /* a box or a sphere */
    float transform[16]; /* identity; places the shape, as a draw's does */
    float density;       /* 0; per metre */
} gobo_haze_volume;

GOBO_API gobo_haze_volume gobo_default_haze_volume(gobo_shape shape);

/* Clouds that multiply the density of the haze and of its volumes, by 1 on average. */
typedef struct gobo_haze_noise {
    float amount;    /* 0; up to 1, at which the gaps between clouds are clear */
    float size;      /* 1 m; about that of a cloud */
    float offset[3]; /* 0 m; the clouds drift with it */
} gobo_haze_noise;

/* Whether a view's draws and lights are the level, which bounce light is worked out for. */
typedef enum gobo_level_role {
    /* Unless another view holds the level, the first view after gobo_end_frame() does. Without that
     * call the first one drawn holds it, until a view comes that is larger and has no fewer
     * draws. */
    GOBO_LEVEL_AUTO,
    GOBO_LEVEL_HOLDS,  /* give this view all of the level's draws and lights, in view or not */
    GOBO_LEVEL_BORROWS /* it shows the level's bounce light, and may be given anything */
} gobo_level_role;

/* A point from which gobo keeps a picture of the level all round, to reflect what is out of
 * view. */
typedef struct gobo_reflection_probe {
    float position[3]; /* origin; in the open air of its room */
} gobo_reflection_probe;

GOBO_API gobo_reflection_probe gobo_default_reflection_probe(void);

typedef struct gobo_frame {
    gobo_target target;
    /* Both identity. Any invertible pair will do: off-centre, oblique, mirrored, orthographic,
     * infinite or reversed. An orthographic view looks along its -Z. */
    float view[16], projection[16];
    /* 0; subtracted from positions before `view`. Set it to the camera's position, and floats do
     * not jitter far from the origin. */
    float view_origin[3];
    bool depth_zero_to_one; /* false: the projection's depth spans -1..1. True: 0..1 */

    const gobo_light *lights;
    size_t light_count;
    const gobo_draw *draws;
    size_t draw_count;
    const gobo_custom_draw *custom_draws;
    size_t custom_draw_count;

    float ambient[3];    /* black; uniform radiance from all directions */
    gobo_sky sky;        /* none; adds to ambient */
    const gobo_sh *sh;   /* NULL; adds to ambient */
    float background[3]; /* black; where there is no sky and no object */
    float haze;          /* 0; scattering per metre, for lights with `beam` */

    gobo_shading shading; /* PBR */
    gobo_path path;       /* deferred */
    int pixel_lights; /* 4 for each object drawn forward, each a pass on it; or GOBO_ALL_LIGHTS */
    gobo_filter cookie_filter;          /* mipmap, or linear */
    gobo_light_geometry light_geometry; /* tiles */
    gobo_quality beam_quality;          /* medium */
    float shadow_distance;              /* 200 m: the reach of sun shadows and beams, unzoomed */
    bool cache_shadows;                 /* true. False redraws every map, to measure that */
    float exposure;                     /* 1 */
    gobo_tone_map tone_map;             /* neutral */
    gobo_debug_view debug_view;         /* lit */

    gobo_fog fog;
    /* 255: all. Otherwise draws that share no bit are hidden, but still cast shadows. */
    uint8_t layers;

    gobo_anti_aliasing anti_aliasing; /* none. The others also keep highlights from sparkling */
    bool reflections;    /* false. True: PBR surfaces reflect the sky and the ambient light */
    bool hide_sky;       /* false. True shows the background, and keeps the sky's light */
    float sky_rotation;  /* 0; about +Y, counter-clockwise from above */
    float sky_intensity; /* 1 */

    /* 150,000. The triangles that a frame may draw to make shadow maps sharper or smaller; 32
     * texels count as one triangle. Each view may still resize one shadow, unless this is 0.
     * SIZE_MAX puts nothing off. */
    size_t shadow_work_budget;
    int penumbra_taps; /* 96; 6 to 768, for each pixel in the shadow of a light with a size */

    /* False. True: surfaces light each other, and hide the sky from each other. See level_role for
     * the view whose draws and lights count. */
    bool bounce_light;
    float bounce_spacing; /* 0: chosen for the level. Otherwise the side of its cells, in metres */
    /* 0, which means 4,000. The work that a frame may spend on bounce light, in units of about a
     * microsecond of one core. A level where nothing changes spends none. */
    size_t bounce_work_budget;
    /* 0 m, which is off. The radius within which surfaces in view hide indirect light from a
     * point. */
    float ambient_occlusion;

    /* 0: a view is known by its target and its camera. Otherwise any number that names this view
     * from frame to frame, however those change. Each name is drawn once in a frame. */
    uint64_t view_id;
    gobo_level_role level_role; /* auto */

    /* 0; within +-0.95. Above 0, haze scatters light onward: a lamp blazes as it points at you. */
    float haze_anisotropy;
    gobo_height_falloff haze_height, fog_height;
    const gobo_haze_volume *haze_volumes;
    size_t haze_volume_count;
    gobo_haze_noise haze_noise;
    /* False. True: the haze hides what is behind it, and is lit by ambient light. */
    bool haze_absorbs;

    /* 1; from 0.5: the share of the target's width and height that is shaded, and that
     * gobo_textures have. It may change in every frame. Debug views of the G-buffer ignore it. */
    float render_scale;
    float bloom;       /* 0; up to 1: the share of each pixel's light that is spread round it */
    bool multiscatter; /* false. True: rough PBR highlights and reflections keep their energy */
    bool refraction;   /* false. True: glass bends what is behind it, and rough glass blurs that */

    /* False. True, with `reflections`: glossy surfaces reflect each other too. Probes show the
     * draws and lights of the view that holds the level: see level_role. */
    bool scene_reflections;
    uint8_t reflected_layers; /* 255; as `layers`, for probes and mirrors */
    /* 2; up to GOBO_MAX_MIRROR_DEPTH. Mirrors that face each other end after so many images, and
     * then reflect as any other surface does. */
    int mirror_depth;
    /* 0, which means 6. How many faces of probes a frame may draw. SIZE_MAX puts nothing off, as
     * suits a still picture. */
    size_t probe_face_budget;
    /* NULL: gobo places probes by itself. Otherwise it uses those of this list that are nearest the
     * camera. */
    const gobo_reflection_probe *reflection_probes;
    size_t reflection_probe_count;

    /* Both false. They shift the picture by a part of a pixel in each frame, and draw motion
     * vectors, for an upscaler or a motion blur of your own: see gobo_textures. Temporal
     * anti-aliasing implies both. */
    bool jitter, motion_vectors;
    /* False. Set it for one frame at a camera cut: the view's last picture is dropped, and nothing
     * counts as having moved. */
    bool cut;
} gobo_frame;

/* A camera for gobo_set_camera(), for a game with no matrices of its own. */
typedef struct gobo_camera {
    float position[3], target[3], up[3]; /* origin, -Z, +Y */
    float fov;                           /* pi / 3, vertical */
    float near_plane, far_plane;         /* 0.1 and 1000 m; far may be INFINITY in perspective */
    float ortho_height;                  /* 0. In metres, makes it orthographic */
} gobo_camera;

GOBO_API gobo_frame gobo_default_frame(int width, int height);
GOBO_API gobo_camera gobo_default_camera(void);
/* Sets the frame's view, projection and view_origin, for its target's proportions and its
 * depth_zero_to_one. Leaves the frame alone when it fails. */
GOBO_API gobo_result gobo_set_camera(gobo_frame *frame, const gobo_camera *camera);
/* Sets anti_aliasing, reflections, pixel_lights, beam_quality and penumbra_taps. Low is their
 * defaults; medium has smooth edges, reflections and all lights per pixel; high supersamples, with
 * finer beams and penumbras. Ultra is high with temporal anti-aliasing, and also switches on
 * scene_reflections, multiscatter, refraction, bounce_light and ambient_occlusion, which the other
 * three leave as they are. */
GOBO_API gobo_result gobo_set_quality(gobo_frame *frame, gobo_quality quality);
/* Draws one view; call it for each. Allocates only when a frame outgrows those before it. */
GOBO_API gobo_result gobo_render(gobo_renderer *renderer, const gobo_frame *frame);
/* Optional, after a frame's last view; without it gobo guesses where frames end. A custom draw with
 * no revision then has its shadows drawn once for all views. Makes no GL call. */
GOBO_API gobo_result gobo_end_frame(gobo_renderer *renderer);
/* Gives the exposure that suits what the frame shows, its background apart; 1 if that is all black.
 * It renders a small view, leaves the target alone and waits for the GPU: call it at a load or a
 * cut. */
GOBO_API gobo_result gobo_measure_exposure(gobo_renderer *renderer, const gobo_frame *frame,
                                           float *exposure);
/* Draws nothing, and compiles every shader that this frame's settings, lights and draws can need,
 * in view or not. Pass it one light of each kind on a loading screen. */
GOBO_API gobo_result gobo_compile_shaders(gobo_renderer *renderer, const gobo_frame *frame);
/* Starts what gobo_compile_shaders() does, without waiting for the driver. Then poll once a frame
 * until no shaders are `left`; a render that needs one sooner waits for it. With no
 * KHR_parallel_shader_compile, each poll waits for one shader. */
GOBO_API gobo_result gobo_start_shaders(gobo_renderer *renderer, const gobo_frame *frame);
GOBO_API gobo_result gobo_poll_shaders(gobo_renderer *renderer, size_t *left);
/* Optional. Draws nothing, and works on the frame's bounce light for about that long, which may be
 * INFINITY, or until it has settled: `progress` is then 1. All draws that are not posed count as
 * still. Without it, renders prepare bounce light bit by bit, and show ambient light meanwhile. */
GOBO_API gobo_result gobo_prepare_bounce(gobo_renderer *renderer, const gobo_frame *frame,
                                         double milliseconds, float *progress);
/* Optional. Finishes the bounce light that is under way, and sets `size` to the bytes that saving
 * it takes, or 0 if none is shown. They are written if `capacity` holds them. `bytes` may be NULL
 * when `capacity` is 0. */
GOBO_API gobo_result gobo_save_bounce(gobo_renderer *renderer, void *bytes, size_t capacity,
                                      size_t *size);
/* Shows saved bounce light from the next render on. It is a cache: whatever differs in the frame is
 * made again. Bytes that are cut, damaged, or of another level, version, bounce_spacing or
 * bounce_budget are no error; they change nothing, and `used` is false. */
GOBO_API gobo_result gobo_load_bounce(gobo_renderer *renderer, const gobo_frame *frame,
                                      const void *bytes, size_t size, bool *used);
GOBO_API const char *gobo_debug_view_name(gobo_debug_view view); /* "albedo"; NULL past the end */

/* Gives the last view's textures, which are valid until the next gobo_render(). */
GOBO_API gobo_result gobo_get_textures(gobo_renderer *renderer, gobo_textures *textures);

#ifdef __cplusplus
}
#endif

#endif
