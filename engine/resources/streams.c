#include "resources/streams.h"

#include "light/light.h"

#include <string.h>

static const struct NumberFormat {
    size_t bytes;
    bool is_signed;
    float unit; /* the stored number that stands for 1 */
} FORMATS[] = {
    [GOBO_FLOAT] = {4, true, 1},       [GOBO_HALF] = {2, true, 1},
    [GOBO_INT8] = {1, true, 1},        [GOBO_UINT8] = {1, false, 1},
    [GOBO_INT16] = {2, true, 1},       [GOBO_UINT16] = {2, false, 1},
    [GOBO_SNORM8] = {1, true, 127},    [GOBO_UNORM8] = {1, false, 255},
    [GOBO_SNORM16] = {2, true, 32767}, [GOBO_UNORM16] = {2, false, 65535},
};

static float from_half(unsigned bits)
{
    int exponent = (int)(bits >> 10 & 31);
    float fraction = (float)(bits & 1023);
    float size = exponent == 31  ? INFINITY
                 : exponent == 0 ? ldexpf(fraction, -24)
                                 : ldexpf(1024 + fraction, exponent - 25);
    return bits >> 15 ? -size : size;
}

static float read_small(const unsigned char *bytes, gobo_number type)
{
    const struct NumberFormat *format = &FORMATS[type];
    uint16_t bits = *bytes;
    if (format->bytes == sizeof bits)
        memcpy(&bits, bytes, sizeof bits);
    if (type == GOBO_HALF)
        return from_half(bits);
    int span = 1 << 8 * format->bytes;
    float value = (float)(format->is_signed && bits >= span / 2 ? bits - span : bits);
    return format->unit > 1 ? max_of(value / format->unit, -1) : value;
}

gobo_result gobo__read_stream(Device *device, gobo_typed_stream stream, StreamShape shape,
                              float *floats, size_t step)
{
    if (!stream.data)
        return GOBO_OK;
    if ((unsigned)stream.type >= COUNT_OF(FORMATS))
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: the type of its %s is not a gobo_number",
                      shape.mesh, shape.name);
    size_t bytes = FORMATS[stream.type].bytes, size = shape.width * bytes;
    for (size_t vertex = 0; vertex < shape.count; vertex++) {
        const unsigned char *source =
            (const unsigned char *)stream.data + vertex * (stream.stride ? stream.stride : size);
        float *values = floats + vertex * step;
        if (stream.type == GOBO_FLOAT)
            memcpy(values, source, size);
        for (int k = 0; stream.type != GOBO_FLOAT && k < shape.width; k++)
            values[k] = read_small(source + k * bytes, stream.type);
        if (!all_within(values, shape.width, -MAX_LENGTH, MAX_LENGTH))
            return REFUSE(device, GOBO_ERROR_ARGUMENT,
                          "%s: the %s of vertex %zu is not finite, or is huge", shape.mesh,
                          shape.name, vertex);
    }
    return GOBO_OK;
}
