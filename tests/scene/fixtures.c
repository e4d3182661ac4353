#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): mkdtemp, nftw */
#include "fixtures.h"

#include "common/picture.h"

#include <ftw.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Quad {
    float positions[4][3], normals[4][3], uvs[4][2];
    uint8_t uv_bytes[4][4];
    float colors[4][3], tangents[2][4][4];
    uint16_t indices[6];
} Quad;

static char folder[PATH_MAX], previous_folder[PATH_MAX];

static void require(bool worked, const char *what)
{
    if (!worked) {
        perror(what);
        abort();
    }
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *stream = fopen(path, "wb");
    require(stream && fwrite(bytes, 1, size, stream) == size && fclose(stream) == 0, path);
}

void write_json(const char *path, const char *format, ...)
{
    static char text[1 << 16];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    require(length >= 0 && (size_t)length < sizeof text, path);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_bytes(path, text, (size_t)length);
}

char *read_bytes(const char *path, size_t *size)
{
    FILE *stream = fopen(path, "rb");
    require(stream && fseek(stream, 0, SEEK_END) == 0, path);
    *size = (size_t)ftell(stream);
    rewind(stream);
    char *bytes = calloc(*size + 1, 1);
    require(bytes && fread(bytes, 1, *size, stream) == *size && fclose(stream) == 0, path);
    return bytes;
}

void write_png(const char *path, int width, int height, const uint8_t (*pixels)[4])
{
    require(write_picture(path, &(gobo_image){width, height, GOBO_PIXELS_RGBA8, pixels}), path);
}

static Quad make_quad(void)
{
    Quad quad = {.indices = {0, 1, 2, 2, 1, 3}};
    for (int i = 0; i < 4; i++) {
        float right = (float)(i & 1), top = (float)(i >> 1);
        quad.positions[i][0] = 2 * right - 1, quad.positions[i][1] = 2 * top - 1;
        quad.normals[i][2] = 1;
        quad.uvs[i][0] = right, quad.uvs[i][1] = 1 - top;
        quad.uv_bytes[i][0] = i & 1 ? 0 : 255, quad.uv_bytes[i][1] = i >> 1 ? 255 : 0;
        quad.colors[i][0] = 1, quad.colors[i][1] = 0.5f;
        quad.tangents[0][i][0] = quad.tangents[1][i][0] = 1;
        quad.tangents[0][i][3] = 1, quad.tangents[1][i][3] = -1;
    }
    return quad;
}

void enter_fixture_folder(void)
{
    static const uint8_t colors[6][4] = {{255, 0, 0},     {0, 255, 0},   {0, 0, 255},
                                         {255, 255, 255}, {255, 255, 0}, {0, 255, 255}};
    static const uint8_t tilt[1][4] = {{128, 218, 218}};
    static const char profile[] = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 3 1 1 2 0 0 0\n1 1 10\n"
                                  "0 45 90\n0\n250 100 0\n";
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/gobo-test-XXXXXX", parent ? parent : "/tmp");
    require(getcwd(previous_folder, sizeof previous_folder) && mkdtemp(folder) && !chdir(folder),
            folder);
    write_png("quadrants.png", 2, 2, colors);
    write_png("strip.png", 6, 1, colors);
    write_png("odd.png", 5, 1, colors);
    write_png("tilt.png", 1, 1, tilt);
    write_bytes("lamp.ies", profile, strlen(profile));
    Quad quad = make_quad();
    write_bytes("quad.bin", &quad, sizeof quad);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void leave_fixture_folder(void)
{
    require(!chdir(previous_folder) && !nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS),
            folder);
}

static const char *or_else(const char *text, const char *otherwise)
{
    return text ? text : otherwise;
}

#define FLOATS(type)                                                                               \
    "{'bufferView': 0, 'byteOffset': %zu, 'componentType': 5126, 'count': 4, 'type': '" type "'}," \
    "\n"

/* View 2 holds `image_size` bytes that follow the quad. */
static void write_gltf_with_image(const char *path, GltfParts parts, size_t image_size)
{
    /* clang-format off */
    write_json(path,
        "{'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}],\n"
        "'nodes': [%s],\n"
        "'meshes': [{'primitives': [{%s}]%s}],\n"
        "'materials': [{%s}], 'samplers': [{%s}],\n"
        "'textures': [{%s}, {'source': 1}],\n"
        "'images': [{%s}, {'uri': 'tilt.png'}],\n"
        "'buffers': [{%s}%s],\n"
        "'bufferViews': [{'buffer': 0, 'byteLength': %zu},\n"
        "{'buffer': 0, 'byteOffset': %zu, 'byteLength': 16, 'byteStride': 4},\n"
        "{'buffer': 0, 'byteOffset': %zu, 'byteLength': %zu}%s],\n"
        "'accessors': [" FLOATS("VEC3") FLOATS("VEC3") FLOATS("VEC2")
        "{'bufferView': 1, 'componentType': 5121, 'normalized': true, 'count': 4,"
        " 'type': 'VEC2'},\n"
        FLOATS("VEC3") FLOATS("VEC4") FLOATS("VEC4")
        "{'bufferView': 0, 'byteOffset': %zu, 'componentType': 5123, 'count': 6,"
        " 'type': 'SCALAR'},\n"
        "{%s}]%s}",
        or_else(parts.nodes, "{'mesh': 0}"),
        or_else(parts.primitive,
                "'attributes': {" QUAD_ATTRIBUTES "}, " QUAD_INDICES ", 'material': 0"),
        or_else(parts.mesh, ""),
        or_else(parts.material, "'pbrMetallicRoughness': {'metallicFactor': 0}"),
        or_else(parts.sampler, "'magFilter': 9728"),
        or_else(parts.texture, "'source': 0, 'sampler': 0"),
        or_else(parts.image, "'uri': 'quadrants.png'"),
        or_else(parts.buffer, "'uri': 'quad.bin'"), or_else(parts.buffers, ""),
        sizeof(Quad), offsetof(Quad, uv_bytes), sizeof(Quad), image_size, or_else(parts.views, ""),
        offsetof(Quad, positions), offsetof(Quad, normals), offsetof(Quad, uvs),
        offsetof(Quad, colors), offsetof(Quad, tangents[0]), offsetof(Quad, tangents[1]),
        offsetof(Quad, indices), or_else(parts.accessor, ""), or_else(parts.more, ""));
    /* clang-format on */
}

void write_gltf(const char *path, GltfParts parts)
{
    write_gltf_with_image(path, parts, 1);
}

void write_draco_gltf(const char *path, const char *data, int vertices, int triangles)
{
    size_t size;
    free(read_bytes(data, &size));
    char buffers[64], views[64], accessors[256];
    snprintf(buffers, sizeof buffers, ", {'uri': '%s'}", data);
    snprintf(views, sizeof views, ", {'buffer': 1, 'byteLength': %zu}", size);
    snprintf(accessors, sizeof accessors,
             "'componentType': 5126, 'type': 'VEC3', 'count': %d}, {'componentType': 5126, 'type': "
             "'VEC2',"
             " 'count': %d}, {'componentType': 5125, 'type': 'SCALAR', 'count': %d",
             vertices, vertices, 3 * triangles);
    write_gltf(path, (GltfParts){"'attributes': {'POSITION': 8, 'TEXCOORD_0': 9}, 'indices': 10, "
                                 "'material': 0, 'extensions':"
                                 " {'KHR_draco_mesh_compression': {'bufferView': 3, 'attributes': "
                                 "{'POSITION': 0, 'TEXCOORD_0': 1}}}",
                                 TEXTURED(""), .accessor = accessors, .views = views,
                                 .buffers = buffers});
}

static void put_words(FILE *stream, size_t first, const char second[4])
{
    const uint8_t bytes[4] = {(uint8_t)first, (uint8_t)(first >> 8)};
    fwrite(bytes, 1, sizeof bytes, stream);
    fwrite(second, 1, 4, stream);
}

void write_glb(const char *path)
{
    size_t image_size, json_size;
    char *image = read_bytes("quadrants.png", &image_size);
    GltfParts parts = {.material = "'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}",
                       .buffer = "",
                       .image = "'bufferView': 2"};
    write_gltf_with_image(path, parts, image_size);
    char *json = read_bytes(path, &json_size);
    Quad quad = make_quad();
    size_t length = 28 + json_size + sizeof quad + image_size;
    FILE *stream = fopen(path, "wb");
    require(stream, path);
    fputs("glTF", stream);
    put_words(stream, 2, (const char[4]){(char)length, (char)(length >> 8)});
    put_words(stream, json_size, "JSON");
    fwrite(json, 1, json_size, stream);
    put_words(stream, sizeof quad + image_size, "BIN");
    fwrite(&quad, sizeof quad, 1, stream);
    fwrite(image, 1, image_size, stream);
    require(fclose(stream) == 0, path);
    free(image);
    free(json);
}
