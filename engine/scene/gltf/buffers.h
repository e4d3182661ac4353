/* Buffers and their views. */
#ifndef GOBO_SCENE_GLTF_BUFFERS_H
#define GOBO_SCENE_GLTF_BUFFERS_H

#include "scene/gltf/document.h"

typedef struct View {
    Span bytes;    /* they last as long as the document */
    size_t stride; /* 0 when the elements are packed */
} View;

/* Follows a "bufferView": loads its buffer, and unpacks it if it is compressed. */
bool gobo__gltf_read_view(Gltf *gltf, Place reference, View *view);

/* An image or a profile: a file of its own, or one that the model holds. */
typedef struct Attachment {
    Place place; /* the place that an error names */
    Span bytes;  /* empty when it is at `path` */
    Path path;
    Bytes owned; /* release it */
} Attachment;

bool gobo__gltf_find_attachment(Gltf *gltf, const Place *object, Attachment *attachment);

#endif
