/* Small files that tests write into a temporary folder. These abort when they cannot. */
#ifndef GOBO_TESTS_FIXTURES_H
#define GOBO_TESTS_FIXTURES_H

#include <stddef.h>
#include <stdint.h>

/* Makes a temporary folder the working one, with these files in it:
 *   quadrants.png  2 x 2: red, green over blue, white
 *   strip.png      6 x 1
 *   odd.png        5 x 1
 *   tilt.png       a normal map that leans 45 degrees toward the image's top
 *   lamp.ies       a profile that peaks at 250 candela
 *   quad.bin       the buffer of write_gltf() */
void enter_fixture_folder(void);
void leave_fixture_folder(void); /* and removes it */

void write_bytes(const char *path, const void *bytes, size_t size);
/* Single quotes become double ones, so that JSON is readable in C. */
void write_json(const char *path, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* With a zero after it. The caller frees it. */
char *read_bytes(const char *path, size_t *size);

/* The accessors of a square from -1 to 1 in XY, facing +Z, with the image upright on it. */
#define QUAD_POSITION "'POSITION': 0"
#define QUAD_NORMAL "'NORMAL': 1"
#define QUAD_UV "'TEXCOORD_0': 2"
#define QUAD_UV_BYTES "3"         /* the same as normalised bytes, turned half a turn */
#define QUAD_COLOR "'COLOR_0': 4" /* (1, 0.5, 0), with no alpha */
#define QUAD_TANGENT "5"          /* +X, with w = 1 */
#define QUAD_MIRRORED_TANGENT "6" /* w = -1 */
#define QUAD_INDICES "'indices': 7"
#define QUAD_ATTRIBUTES QUAD_POSITION ", " QUAD_NORMAL ", " QUAD_UV

#define TEXTURED(use) "'pbrMetallicRoughness': {'baseColorTexture': {'index': 0" use "}}"
#define PRIMITIVE(attributes) "'attributes': {" attributes "}, " QUAD_INDICES ", 'material': 0"
#define LIGHTS(lights) ", 'extensions': {'KHR_lights_punctual': {'lights': [" lights "]}}"
#define LIGHT_0 "'extensions': {'KHR_lights_punctual': {'light': 0}}"

/* JSON for parts of a glTF file. NULL gives one node with that square, and a matte material. */
typedef struct GltfParts {
    const char *primitive; /* its members */
    const char *material;  /* its members. Texture 0 is quadrants.png, and 1 is tilt.png */
    const char *sampler;   /* its members */
    const char *nodes;     /* the first is the scene's root */
    const char *accessor;  /* number 8 */
    const char *buffer;    /* its members */
    const char *texture;   /* the members of number 0 */
    const char *mesh;      /* more members, each after a comma */
    const char *views;     /* from number 3, each after a comma */
    const char *buffers;   /* from number 1, likewise */
    const char *image;     /* the members of number 0 */
    const char *more;      /* top-level members, each after a comma */
} GltfParts;

void write_png(const char *path, int width, int height, const uint8_t (*pixels)[4]);
void write_gltf(const char *path, GltfParts parts);
/* With quadrants.png on the Draco mesh in `data`, whose attributes 0 and 1 are positions and UVs.
 */
void write_draco_gltf(const char *path, const char *data, int vertices, int triangles);
void write_glb(const char *path); /* the square with quadrants.png on it, all in one file */

#endif
