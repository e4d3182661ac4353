/* Part of gobo.h: images, textures, materials, and a material's own shading. */
#ifndef GOBO_MATERIALS_API_H
#define GOBO_MATERIALS_API_H

#include "renderer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Images: pixels in memory; no context needed ------------------------------------------- */

typedef enum gobo_pixel_format {
    GOBO_PIXELS_RGBA8,  /* uint8_t; sRGB-encoded where it is a colour */
    GOBO_PIXELS_RGBA16, /* uint16_t, likewise */
    GOBO_PIXELS_RGBA32F /* float, linear */
} gobo_pixel_format;

typedef struct gobo_image {
    int width, height;
    gobo_pixel_format format;
    const void *pixels; /* top row first, no padding, alpha not premultiplied */
} gobo_image;

/* These decode PNG, JPEG, TGA, BMP or Radiance HDR, known by content. `name` is for messages. */
GOBO_API gobo_result gobo_load_image(const gobo_hooks *hooks, const char *path, gobo_image *image);
GOBO_API gobo_result gobo_decode_image(const gobo_hooks *hooks, const void *bytes, size_t size,
                                       const char *name, gobo_image *image);
/* Turns a loaded or decoded image as the EXIF in its JPEG file's bytes says; other images stay as
 * they are. Loading a cookie or a sky does this. After a failure the image is unchanged. */
GOBO_API gobo_result gobo_turn_image_upright(const gobo_hooks *hooks, const void *bytes,
                                             size_t size, const char *name, gobo_image *image);
/* Frees an image that any of the three calls above gave. */
GOBO_API void gobo_free_image(const gobo_hooks *hooks, gobo_image *image);

/* ---- Textures ------------------------------------------------------------------------------ */

typedef struct gobo_texture_options {
    bool srgb; /* true, for colour, emissive and light maps. False for maps that hold data */
    const char *label;
} gobo_texture_options;

/* A texture of yours, sampled as it is: never copied, changed or deleted. */
typedef struct gobo_gl_texture {
    uint32_t name;     /* from glGenTextures */
    int width, height; /* of level 0 */
    bool cube;         /* false: GL_TEXTURE_2D. True: GL_TEXTURE_CUBE_MAP, for a point's cookie */
    bool mipmapped;    /* false. True promises that you keep its mip levels current */
    bool bottom_up;    /* false. True when row 0 is the bottom, as in a 2D texture you render to */
    bool srgb; /* false. True decodes colours that are sRGB in a plain format, such as GL_RGBA8 */
} gobo_gl_texture;

GOBO_API gobo_texture_options gobo_default_texture_options(void); /* NULL options mean these */
GOBO_API gobo_gl_texture gobo_default_gl_texture(uint32_t name, int width, int height);
GOBO_API gobo_result gobo_load_texture(gobo_renderer *renderer, const char *path,
                                       const gobo_texture_options *options, gobo_texture *texture);
GOBO_API gobo_result gobo_create_texture(gobo_renderer *renderer, const gobo_image *image,
                                         const gobo_texture_options *options,
                                         gobo_texture *texture);
GOBO_API gobo_result gobo_wrap_texture(gobo_renderer *renderer, const gobo_gl_texture *source,
                                       gobo_texture *texture);
GOBO_API gobo_result gobo_destroy_texture(gobo_renderer *renderer, gobo_texture texture);

/* ---- Materials ----------------------------------------------------------------------------- */

typedef enum gobo_wrap { GOBO_WRAP_REPEAT, GOBO_WRAP_CLAMP, GOBO_WRAP_MIRROR } gobo_wrap;

typedef enum gobo_filter {
    GOBO_FILTER_MIPMAP, /* trilinear */
    GOBO_FILTER_LINEAR, /* the top level only: faster, and sparkles at a distance */
    /* Hard texels, of the top level only. Cookies take neither nearest filter. */
    GOBO_FILTER_NEAREST,
    GOBO_FILTER_NEAREST_MIPMAP /* hard texels close up, and trilinear at a distance */
} gobo_filter;

typedef struct gobo_map {
    gobo_texture texture;     /* none */
    int uv_set;               /* 0, or 1 */
    gobo_wrap wrap_u, wrap_v; /* repeat */
    gobo_filter filter;       /* mipmap */
    float transform[6];       /* identity: u' = t0 u + t2 v + t4, v' = t1 u + t3 v + t5 */
} gobo_map;

typedef enum gobo_gloss_source {
    GOBO_GLOSS_CONSTANT,
    GOBO_GLOSS_ALPHA,        /* gloss x the texture's alpha */
    GOBO_GLOSS_INVERSE_ALPHA /* gloss x (1 - the texture's alpha) */
} gobo_gloss_source;

typedef enum gobo_alpha_mode {
    GOBO_ALPHA_OPAQUE,
    GOBO_ALPHA_MASK,  /* cut out where alpha < alpha_cutoff */
    GOBO_ALPHA_BLEND, /* drawn forward, far to near; casts only a tinted shadow */
    GOBO_ALPHA_ADD    /* as BLEND, but hides nothing: alpha x itself + what is behind */
} gobo_alpha_mode;

typedef enum gobo_lighting {
    GOBO_LIGHTING_PIXEL,   /* through the G-buffer, on the deferred path */
    GOBO_LIGHTING_FORWARD, /* always through the forward fallback */
    GOBO_LIGHTING_VERTEX   /* forward, with every light evaluated at the vertices */
} gobo_lighting;

typedef struct gobo_material_desc {
    float color[3];                  /* white; 0 to 1 */
    gobo_map texture;                /* multiplies color; its alpha is opacity or gloss */
    float gloss;                     /* 0.5. PBR: 1 - roughness. Phong, Blinn: specular strength */
    gobo_gloss_source gloss_source;  /* constant */
    float specular[3];               /* white; 0 to 1. Phong and Blinn */
    float shininess;                 /* 32; 0 to 8192. Phong and Blinn */
    float metallic;                  /* 0. PBR */
    gobo_map metallic_roughness_map; /* as in glTF: G scales 1 - gloss, B scales metallic */
    float emissive[3];               /* black */
    gobo_map emissive_map;           /* multiplies emissive */
    gobo_map normal_map;             /* as in glTF: tangent space, green is up */
    float normal_scale;              /* 1 */
    bool double_sided;               /* false */
    gobo_alpha_mode alpha_mode;      /* opaque */
    float opacity;                   /* 1; alpha = opacity x the texture's and the vertex's alpha */
    float alpha_cutoff;              /* 0.5 */
    gobo_lighting lighting;          /* pixel */
    const char *label;
    bool unlit;             /* false. True shows albedo + emissive, whatever the light */
    gobo_map occlusion_map; /* its red scales ambient light */
    gobo_map light_map;     /* baked light: adds albedo x the map x light_map_scale */
    float light_map_scale;  /* 1 */
    float depth_offset;     /* 0; up to 1000. At 1 a decal wins over the surface that it lies on */
    float occlusion_strength; /* 1; 0 to 1: how much of the occlusion map applies */
    /* 0. Above it, thin glass: this share of its matte light is replaced by what lies behind,
     * tinted by albedo. It is drawn among the blended surfaces, casts only a tinted shadow and
     * has no light map. */
    float transmission;
    gobo_map transmission_map; /* its red scales transmission */

    /* Layers, for PBR. Each map is read as its glTF extension says. An opaque material that has one
     * of these maps, or a clearcoat over a normal map, is drawn forward with all lights per pixel.
     */
    float ior;                      /* 1.5; 0 to 1000. Sets what a non-metal reflects head on */
    float reflectance;              /* 1; 0 to 1. Scales all that a non-metal reflects */
    gobo_map reflectance_map;       /* its alpha scales reflectance */
    float reflectance_color[3];     /* white; may pass 1. Scales what it reflects head on */
    gobo_map reflectance_color_map; /* multiplies reflectance_color */
    float translucency;             /* 0; this share of its matte light leaves by the other side */
    gobo_map translucency_map;      /* its alpha scales translucency */
    /* (1, 1, 1, 0). The colour of the light that comes through: alpha blends from the albedo, at 0,
     * to this RGB. */
    float translucency_color[4];
    gobo_map translucency_color_map;  /* multiplies that colour */
    float sheen[3];                   /* black; the colour of cloth's soft rim */
    gobo_map sheen_map;               /* multiplies sheen */
    float sheen_gloss;                /* 0.5 */
    gobo_map sheen_roughness_map;     /* its alpha scales 1 - sheen_gloss */
    float clearcoat;                  /* 0; up to 1, a varnish over all the rest */
    gobo_map clearcoat_map;           /* its red scales clearcoat */
    float clearcoat_gloss;            /* 1 */
    gobo_map clearcoat_roughness_map; /* its green scales 1 - clearcoat_gloss */
    gobo_map clearcoat_normal_map;    /* without it the coat is smooth, whatever normal_map says */
    float clearcoat_normal_scale;     /* 1 */
    /* For glass, under any shading. With gobo_frame.refraction, a ray bends by `ior` and runs for
     * `thickness` inside the glass. The draw's transform does not scale that length. */
    float thickness;        /* 0 m */
    gobo_map thickness_map; /* its green scales thickness */
    float absorption[3];    /* 0 for each metre: glass passes exp(-absorption x thickness) */

    gobo_shader shader;      /* none. Takes the place of the frame's shading */
    float shader_numbers[8]; /* 0; that shader's gobo_numbers */
    gobo_texture ramp;       /* none, which is white; what that shader's gobo_ramp() reads */
    gobo_filter ramp_filter; /* linear, or nearest */

    /* False. True, with gobo_frame.scene_reflections: the mesh is flat, and the scene is drawn
     * again for its reflection. Its gloss, metallic and normal map apply as ever. */
    bool mirror;
} gobo_material_desc;

GOBO_API gobo_material_desc gobo_default_material_desc(void);
GOBO_API gobo_result gobo_create_material(gobo_renderer *renderer, const gobo_material_desc *desc,
                                          gobo_material *material);
GOBO_API gobo_result gobo_update_material(gobo_renderer *renderer, gobo_material material,
                                          const gobo_material_desc *desc); /* makes no GL call */
/* Gives the description that the material was created or last updated with, less its label. Makes
 * no GL call. */
GOBO_API gobo_result gobo_get_material(gobo_renderer *renderer, gobo_material material,
                                       gobo_material_desc *desc);
GOBO_API gobo_result gobo_destroy_material(gobo_renderer *renderer, gobo_material material);

/* ---- A material's own shading -------------------------------------------------------------- */

/* GLSL with no #version line, valid as both 330 and 300 es, that defines either or both of:
 *     vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered);
 *     vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect);
 * The first gives what one light adds to `direct`, whichever side it is on. The second gives what
 * the surface shows, before emission, fog and blending. They can use:
 *     float gobo_numbers[8];   vec4 gobo_ramp(float u), gobo_ramp(vec2 uv);   vec3 gobo_position;
 *     vec3 gobo_stock_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered);
 * A mistake is GOBO_ERROR_FORMAT, and the log has the driver's words with your line numbers. The
 * handle is then none, which gives a material the stock shading. These wait for the compiler. */
GOBO_API gobo_result gobo_load_shader(gobo_renderer *renderer, const char *path,
                                      gobo_shader *shader);
GOBO_API gobo_result gobo_create_shader(gobo_renderer *renderer, const char *source,
                                        const char *label, gobo_shader *shader);
GOBO_API gobo_result gobo_destroy_shader(gobo_renderer *renderer, gobo_shader shader);

#ifdef __cplusplus
}
#endif

#endif
