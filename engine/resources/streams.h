/* A host's vertex streams, read as floats. */
#ifndef GOBO_RESOURCES_STREAMS_H
#define GOBO_RESOURCES_STREAMS_H

#include "gl/device.h"

/* `count` vertices of `width` numbers each. */
typedef struct StreamShape {
    size_t count;
    int width;
    const char *mesh, *name; /* for messages */
} StreamShape;

/* Reads a stream into `floats`, where each vertex starts `step` floats after the last. Refuses what
 * is not finite. A stream with no data leaves the floats alone. */
gobo_result gobo__read_stream(Device *device, gobo_typed_stream stream, StreamShape shape,
                              float *floats, size_t step);

static inline gobo_typed_stream either_stream(gobo_stream floats, gobo_typed_stream typed)
{
    return typed.data ? typed : (gobo_typed_stream){floats.data, floats.stride, GOBO_FLOAT};
}

#endif
