/* What every shader knows of the frame. */
#ifndef GOBO_LAYOUTS_FRAME_H
#define GOBO_LAYOUTS_FRAME_H

#include "layouts/types.h"

/* Window depth is a float near 1, and too coarse to place a distant surface. The G-buffer also
 * holds where the pixel's 1 / w lies in a cycle of this many of its steps. */
enum { DEPTH_CYCLE = 16 };

/* A sky's prefiltered cube. Level n from 1 on is for a GGX alpha of 2^(n - ROUGHEST_LEVEL). */
enum { PREFILTERED_SIDE = 256, ROUGHEST_LEVEL = 6 };

/* The uniform block. Positions are in world axes, relative to the camera, which keeps them precise
 * anywhere. */
typedef struct FrameBlock {
    Mat4 view_projection;
    Mat4 unproject;     /* (pixel x, pixel y, window depth, 1) to a homogeneous position */
    Mat3 ray_origin;    /* (pixel x, pixel y, 1) to where a view ray starts */
    Mat3 ray_direction; /* likewise, to its step for a metre of view depth */
    Vec4 eye;           /* homogeneous: the camera, or the direction toward an orthographic one */
    Vec4 ambient[9];    /* factors for gobo_irradiance() */
    Vec4 sky[2];        /* see reflect_surroundings() */
    Vec4 fog;           /* colour and density */
    vec3s origin;       /* the camera in the world */
    float far_depth;    /* window depth where nothing was drawn */
    vec3s forward;      /* the view axis */
    float light_scale;  /* 1, unless the HDR target has only 8 bits */
    Vec2 size;          /* pixels */
    int32_t shading;    /* gobo_shading */
    float far_clip;     /* clip z / w of the far plane */
    Bool32 defers_indirect; /* ambient and baked light are left for a later pass */
    Bool32 opaque_stage;    /* nothing is blended */
    float light_limit;      /* the most that the HDR target holds */
    float subpixel;         /* the rasteriser's step, in pixels */
    /* DEPTH_CYCLE steps of window depth are x + y depth^2 metres of view depth. Both are 0 where
     * depth is finer than that. */
    Vec2 depth_cycle;
    float cycles_in_w; /* 1 / that y, or 0 */
    float snap_depth;  /* metres of depth that snapping errs by, besides a point's own */

    /* The light grid: see GridShape. With no columns, there is none. */
    int32_t tile_shift, grid_columns, grid_rows, grid_slices;
    Vec2 grid_depths;
    float depth_shift, slices_in_step;
    int32_t first_sun; /* entry, or 0 */
    float anisotropy;
    Vec2 atlas_texel; /* 1 / the size of the cookie atlas */

    Bool32 reflections, smooth_gloss;
    Vec2 penumbra_taps;   /* of the blocker search, and of the filter */
    Vec2 shadow_texel;    /* 1 / the size of the shadow atlas */
    int32_t longest_list; /* of the light grid */
    Bool32 coarse_tints;  /* the tint atlas has only 8 bits */

    Vec4 haze;       /* density, anisotropy, and then two numbers as in fog_height */
    Vec4 clouds;     /* a position times w, plus xyz, is in sizes of a cloud */
    Vec2 fog_height; /* its base, and 1 / its falloff */
    float cloud_amount;
    float haze_start;                             /* the view depth at which haze starts */
    int32_t first_haze_volume, haze_volume_count; /* in the detail table */
    Bool32 haze_absorbs;
    float least_clip; /* clip z / w where window depth is 0 */

    Vec2 occlusion_last;   /* the last texel of ambient occlusion */
    float occlusion_scale; /* pixels along the side of one of its texels */
    float before_bounce_grid;
    Vec4 bounce_grid[5]; /* a BounceGrid */

    Vec4 custom_layers[4];  /* the LayerValues of a custom draw's material */
    uint32_t custom_index;  /* and its index into the material table */
    Bool32 custom_finishes; /* its shader has gobo_after_lights() */
    Bool32 multiscatter;
    Bool32 defers_own_reflection; /* a draw's own sky, too, is reflected only after the decals */

    Vec4 air_start; /* in a mirror's view, its plane: there is no air behind that. Otherwise 0 */
    Bool32 reflects_scene;
    int32_t probe_count, home_probe, mirror_count;
    Vec4 level_bounds[2]; /* the low and high corners of all that there is to reflect */
    /* xy is a texel's share of the probes' atlas. In the tracing shader, textureSize() gives a
     * wrong size on Direct3D under Wine. */
    Vec4 probe_texel;
    Vec4 probes[8];   /* each one's position, and its weight as it fades */
    Vec4 mirrors[12]; /* each is a MirrorImage */

    /* From a position to where the last frame's camera had it: homogeneous pixel coordinates with
     * no jitter in x, y and w, and view depth in z. */
    Mat4 reproject;
    Vec2 jitter;
    float texture_footprint; /* the share of a pixel's side that cookies are filtered for */
    float after_footprint;
} FrameBlock;

#endif
