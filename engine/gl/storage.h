/* GPU memory that is rewritten every frame: screen-sized textures, streams and tables. */
#ifndef GOBO_GL_STORAGE_H
#define GOBO_GL_STORAGE_H

#include "base/array.h"
#include "gl/host_state.h"

typedef struct TexelFormat {
    GLenum internal, format, type;
    size_t bytes;
} TexelFormat;

#define TWO_WORDS ((TexelFormat){GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8})
#define FOUR_WORD_FIELDS GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16
#define FOUR_WORDS ((TexelFormat){FOUR_WORD_FIELDS})
#define ONE_WORD ((TexelFormat){GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 4})
#define HALF_COLOR ((TexelFormat){GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8})
#define FLOAT_DEPTH ((TexelFormat){GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, 4})
#define PLAIN_COLOR ((TexelFormat){GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4})

/* A texture that is read with texelFetch. It keeps its name through every resize, so that the
 * host and the framebuffers can hold on to it. Zero is empty. */
typedef struct Surface {
    GLuint name;
    int width, height;
    size_t bytes;
    unsigned allocations; /* how often it has been given storage */
} Surface;

/* Does nothing when it has that size and that many bytes; 0 x 0 gives its memory back. Empty after
 * a failure. */
gobo_result gobo__resize_surface(Device *device, Surface *surface, TexelFormat format, int width,
                                 int height, const char *label);
void gobo__sample_surface(Device *device, Sampler sampler, const Surface *surface);
void gobo__sample_smoothly(Device *device, Sampler sampler, const Surface *surface); /* bilinear */
void gobo__delete_surface(Device *device, Surface *surface);

/* A buffer whose old contents stay with the frames that use them, so that nothing waits. */
typedef struct Stream {
    GLuint name;
    size_t bytes;
    bool bursts; /* what a frame writes varies a thousandfold */
} Stream;

/* Gives a stream new storage, for `size` bytes at least, and leaves it bound to `target`. */
gobo_result gobo__renew_stream(Device *device, Stream *stream, GLenum target, size_t size,
                               const char *label);
/* Renews a stream, and fills it with `data`. */
gobo_result gobo__write_stream(Device *device, Stream *stream, GLenum target, const void *data,
                               size_t size, const char *label);
void gobo__delete_stream(Device *device, Stream *stream);

/* GL takes an offset into the bound buffer as a pointer. */
static inline const void *buffer_offset(size_t bytes)
{
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr) */
}

/* Records in the rows of a texture: the one kind of array that OpenGL ES 3.0 indexes freely. */
typedef struct TableLayout {
    const char *label;
    TexelFormat format;
    int texels; /* texels in a record */
    int row_records;
} TableLayout;

/* Makes room for `count` records, keeping none. */
gobo_result gobo__reserve_table(Device *device, Surface *table, const TableLayout *layout,
                                size_t count);
/* Makes room for `count` records too; but a table that must grow makes room for `expected`. */
gobo_result gobo__reserve_table_ahead(Device *device, Surface *table, const TableLayout *layout,
                                      size_t count, size_t expected);
/* Writes records into a table that has room. They start at the start of a row, and `pixels` is
 * their offset when a pixel-unpack buffer is bound. */
void gobo__write_rows(Device *device, const Surface *table, const TableLayout *layout,
                      Range records, const void *pixels);
/* Makes room and writes the records, straight from the CPU's memory. That waits for any frame that
 * reads the table. */
gobo_result gobo__write_table(Device *device, Surface *table, const TableLayout *layout,
                              const void *records, size_t count);

static inline size_t record_bytes(const TableLayout *layout)
{
    return (size_t)layout->texels * layout->format.bytes;
}

#endif
