#include "gl/uploads.h"

#include "base/invariant.h"

/* Small counts vary by a lot from frame to frame, and growing costs a question to the driver. */
enum { SMALLEST_STREAM = 1 << 16 };

size_t gobo__add_upload(const Device *device, Uploads *uploads, const void *data, size_t bytes)
{
    size_t alignment = device->can.block_alignment > 64 ? (size_t)device->can.block_alignment : 64;
    size_t offset = (uploads->bytes + alignment - 1) / alignment * alignment;
    INVARIANT(uploads->count < MOST_UPLOADS);
    uploads->all[uploads->count++] = (Upload){data, bytes, .offset = offset};
    uploads->bytes = offset + bytes;
    return offset;
}

void gobo__add_table_upload(const Device *device, Uploads *uploads, const Surface *table,
                            const TableLayout *layout, const void *records, size_t first,
                            size_t count)
{
    if (first >= count)
        return;
    first -= first % layout->row_records;
    size_t size = record_bytes(layout), staged = device->can.stages_uploads ? count - first : 0;
    gobo__add_upload(device, uploads, (const char *)records + first * size, staged * size);
    Upload *added = &uploads->all[uploads->count - 1];
    added->table = table;
    added->layout = layout;
    added->records = (Range){first, count - first};
}

/* Writing to a buffer that a copy has begun to read would wait for that copy, so all writes come
 * first. */
gobo_result gobo__send_uploads(Device *device, Stream *stream, const Uploads *uploads)
{
    const Gl *gl = &device->gl;
    const Upload *end = uploads->all + uploads->count;
    size_t size = uploads->bytes > SMALLEST_STREAM ? uploads->bytes : SMALLEST_STREAM;
    size += size > stream->bytes ? uploads->expected_more : 0;
    gobo_result result =
        gobo__renew_stream(device, stream, GL_ARRAY_BUFFER, size, "view's uploads");
    if (result)
        return result;
    for (const Upload *upload = uploads->all; upload < end; upload++)
        if (upload->bytes)
            gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)upload->offset, (GLsizeiptr)upload->bytes,
                              upload->data);
    bool staged = device->can.stages_uploads;
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, staged ? stream->name : 0);
    for (const Upload *upload = uploads->all; upload < end; upload++)
        if (upload->table)
            gobo__write_rows(device, upload->table, upload->layout, upload->records,
                             staged ? buffer_offset(upload->offset) : upload->data);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    return GOBO_OK;
}
