/* All that one view sends to the GPU goes in one stream: its instances, its uniform blocks, and the
 * records that are then copied into tables. So the CPU never waits for a frame that reads them. */
#ifndef GOBO_GL_UPLOADS_H
#define GOBO_GL_UPLOADS_H

#include "gl/storage.h"

enum { MOST_UPLOADS = 12 };

typedef struct Upload {
    const void *data;
    size_t bytes, offset;
    const Surface *table; /* or NULL, and then the rest is unused */
    const TableLayout *layout;
    Range records;
} Upload;

/* Zero is empty. The data must last until they are sent. */
typedef struct Uploads {
    Upload all[MOST_UPLOADS];
    size_t count, bytes;
    size_t expected_more; /* bytes that later frames may add: a stream that grows makes room for
                             them */
} Uploads;

/* Adds bytes to the stream, and gives their offset, which suits a uniform block. The first is 0. */
size_t gobo__add_upload(const Device *device, Uploads *uploads, const void *data, size_t bytes);
/* Adds the records from `first` up to `count`, for a table that has room. */
void gobo__add_table_upload(const Device *device, Uploads *uploads, const Surface *table,
                            const TableLayout *layout, const void *records, size_t first,
                            size_t count);
gobo_result gobo__send_uploads(Device *device, Stream *stream, const Uploads *uploads);

#endif
