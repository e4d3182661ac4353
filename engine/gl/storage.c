#include "gl/storage.h"

/* Slack, so that a slowly growing count does not reallocate every frame. */
static size_t with_headroom(size_t count)
{
    return count + count / 16;
}

/* One of few, so that the driver can still recycle storage. */
static size_t burst_size(size_t size)
{
    size_t rounded = (size_t)1 << 18;
    while (rounded < size)
        rounded *= 4;
    return rounded;
}

gobo_result gobo__resize_surface(Device *device, Surface *surface, TexelFormat format, int width,
                                 int height, const char *label)
{
    if (surface->width == width && surface->height == height &&
        surface->bytes == (size_t)width * height * format.bytes)
        return GOBO_OK;
    const Gl *gl = &device->gl;
    gobo__begin_allocating(device);
    if (!surface->name)
        gl->GenTextures(1, &surface->name);
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, surface->name, 0);
    gobo__label(device, GL_TEXTURE, surface->name, label);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format.internal, width, height, 0, format.format,
                   format.type, NULL);
    size_t bytes = (size_t)width * height * format.bytes;
    gobo_result result = gobo__end_allocating(device, label);
    unsigned allocations = surface->allocations + 1;
    *surface = result ? (Surface){.name = surface->name, .allocations = allocations}
                      : (Surface){surface->name, width, height, bytes, allocations};
    return result;
}

void gobo__sample_surface(Device *device, Sampler sampler, const Surface *surface)
{
    gobo__set_texture(device, sampler, (TextureBinding){GL_TEXTURE_2D, surface->name, 0});
}

void gobo__delete_surface(Device *device, Surface *surface)
{
    device->gl.DeleteTextures(1, &surface->name);
    *surface = (Surface){0};
}

gobo_result gobo__write_stream(Device *device, Stream *stream, GLenum target, const void *data,
                               size_t size, const char *label)
{
    const Gl *gl = &device->gl;
    if (size == 0)
        return GOBO_OK;
    bool grows = size > stream->bytes;
    if (grows) {
        gobo__begin_allocating(device);
        stream->bytes = stream->bursts ? burst_size(size) : with_headroom(size);
    }
    if (!stream->name)
        gl->GenBuffers(1, &stream->name);
    gl->BindBuffer(target, stream->name);
    /* Orphaning: the same size every frame lets the driver recycle the storage. */
    gl->BufferData(target, (GLsizeiptr)(stream->bursts ? burst_size(size) : stream->bytes), NULL,
                   GL_STREAM_DRAW);
    if (grows) {
        gobo__label(device, GL_BUFFER, stream->name, label);
        gobo_result result = gobo__end_allocating(device, label);
        if (result) {
            stream->bytes = 0;
            return result;
        }
    }
    gl->BufferSubData(target, 0, (GLsizeiptr)size, data);
    return GOBO_OK;
}

void gobo__delete_stream(Device *device, Stream *stream)
{
    device->gl.DeleteBuffers(1, &stream->name);
    *stream = (Stream){0};
}

gobo_result gobo__reserve_table(Device *device, Surface *table, const TableLayout *layout,
                                size_t count)
{
    size_t rows = (count + layout->row_records - 1) / layout->row_records;
    size_t most = (size_t)device->can.max_target_side;
    if (rows <= (size_t)table->height)
        return GOBO_OK;
    if (rows > most)
        return REFUSE(device, GOBO_ERROR_LIMIT, "%s: this driver's textures hold only %zu",
                      layout->label, most * layout->row_records);
    rows = with_headroom(rows) < most ? with_headroom(rows) : most;
    return gobo__resize_surface(device, table, layout->format, layout->row_records * layout->texels,
                                (int)rows, layout->label);
}

gobo_result gobo__write_table_from(Device *device, Surface *table, const TableLayout *layout,
                                   Stream *staging, const void *records, size_t first, size_t count)
{
    const Gl *gl = &device->gl;
    size_t record_bytes = layout->texels * layout->format.bytes;
    if (first >= count)
        return GOBO_OK;
    GLint first_row = (GLint)(first / layout->row_records);
    records = (const char *)records + (size_t)first_row * layout->row_records * record_bytes;
    count -= (size_t)first_row * layout->row_records;
    gobo_result result = GOBO_OK;
    bool staged = staging && device->can.stages_uploads;
    if (staged)
        result = gobo__write_stream(device, staging, GL_PIXEL_UNPACK_BUFFER, records,
                                    count * record_bytes, "staging");
    if (!result) {
        size_t left_over = count % layout->row_records,
               last_row = (count - left_over) * record_bytes;
        GLsizei rows = (GLsizei)(count / layout->row_records);
        gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, table->name, 0);
        gl->TexSubImage2D(GL_TEXTURE_2D, 0, 0, first_row, table->width, rows, layout->format.format,
                          layout->format.type, staged ? NULL : records);
        if (left_over)
            gl->TexSubImage2D(GL_TEXTURE_2D, 0, 0, first_row + rows,
                              (GLsizei)left_over * layout->texels, 1, layout->format.format,
                              layout->format.type,
                              staged ? buffer_offset(last_row) : (const char *)records + last_row);
    }
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    return result;
}

gobo_result gobo__write_table(Device *device, Surface *table, const TableLayout *layout,
                              Stream *staging, const void *records, size_t count)
{
    gobo_result result = gobo__reserve_table(device, table, layout, count);
    return result ? result
                  : gobo__write_table_from(device, table, layout, staging, records, 0, count);
}
