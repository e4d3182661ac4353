#include "gl/storage.h"

/* Slack, so that a slowly growing count does not reallocate every frame. */
static size_t with_headroom(size_t count)
{
    return count + count / 16;
}

/* Rounds a size up to one of a few, so that the driver can still recycle storage. */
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

void gobo__sample_smoothly(Device *device, Sampler sampler, const Surface *surface)
{
    GLuint bilinear = gobo__sampler(device, GOBO_FILTER_LINEAR, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP);
    gobo__set_texture(device, sampler, (TextureBinding){GL_TEXTURE_2D, surface->name, bilinear});
}

void gobo__delete_surface(Device *device, Surface *surface)
{
    device->gl.DeleteTextures(1, &surface->name);
    *surface = (Surface){0};
}

gobo_result gobo__renew_stream(Device *device, Stream *stream, GLenum target, size_t size,
                               const char *label)
{
    const Gl *gl = &device->gl;
    bool grows = size > stream->bytes;
    if (grows) {
        gobo__begin_allocating(device);
        stream->bytes = stream->bursts ? burst_size(size) : with_headroom(size);
    }
    if (!stream->name)
        gl->GenBuffers(1, &stream->name);
    gobo__bind_buffer(device, target, stream->name);
    /* Orphaning: the same size every frame lets the driver keep a ring of such buffers. */
    gl->BufferData(target, (GLsizeiptr)(stream->bursts ? burst_size(size) : stream->bytes), NULL,
                   GL_STREAM_DRAW);
    if (!grows)
        return GOBO_OK;
    gobo__label(device, GL_BUFFER, stream->name, label);
    gobo_result result = gobo__end_allocating(device, label);
    stream->bytes = result ? 0 : stream->bytes;
    return result;
}

gobo_result gobo__write_stream(Device *device, Stream *stream, GLenum target, const void *data,
                               size_t size, const char *label)
{
    gobo_result result = size ? gobo__renew_stream(device, stream, target, size, label) : GOBO_OK;
    if (size && !result)
        device->gl.BufferSubData(target, 0, (GLsizeiptr)size, data);
    return result;
}

void gobo__delete_stream(Device *device, Stream *stream)
{
    gobo__delete_buffers(device, 1, &stream->name);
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

gobo_result gobo__reserve_table_ahead(Device *device, Surface *table, const TableLayout *layout,
                                      size_t count, size_t expected)
{
    size_t most = (size_t)device->can.max_target_side * layout->row_records;
    bool grows = count > (size_t)table->height * layout->row_records;
    return gobo__reserve_table(device, table, layout,
                               grows && expected > count && expected <= most ? expected : count);
}

void gobo__write_rows(Device *device, const Surface *table, const TableLayout *layout,
                      Range records, const void *pixels)
{
    const Gl *gl = &device->gl;
    const TexelFormat *format = &layout->format;
    GLint first = (GLint)(records.first / layout->row_records);
    GLsizei rows = (GLsizei)(records.count / layout->row_records);
    size_t left_over = records.count % layout->row_records;
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, table->name, 0);
    if (rows)
        gl->TexSubImage2D(GL_TEXTURE_2D, 0, 0, first, table->width, rows, format->format,
                          format->type, pixels);
    if (left_over)
        gl->TexSubImage2D(
            GL_TEXTURE_2D, 0, 0, first + rows, (GLsizei)left_over * layout->texels, 1,
            format->format, format->type,
            buffer_offset((uintptr_t)pixels + (records.count - left_over) * record_bytes(layout)));
}

gobo_result gobo__write_table(Device *device, Surface *table, const TableLayout *layout,
                              const void *records, size_t count)
{
    gobo_result result = gobo__reserve_table(device, table, layout, count);
    if (!result && count)
        gobo__write_rows(device, table, layout, (Range){0, count}, records);
    return result;
}
