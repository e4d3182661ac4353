/* Blending and colour masks, of which each draw buffer may have its own. */
#ifndef GOBO_GL_HOST_BLENDING_H
#define GOBO_GL_HOST_BLENDING_H

#include "gl/device.h"

enum { MAX_DRAW_BUFFERS = 8 };

typedef struct BlendState {
    GLboolean enabled, mask[4];
    GLint values[6]; /* four factors, then two equations */
} BlendState;

typedef struct HostBlending {
    BlendState buffers[MAX_DRAW_BUFFERS];
    int count;
    /* Only gobo's own draw buffers are saved. Most frames write three and blend into the first, and
     * where the driver lets them leave the rest alone, there is far less to ask it. */
    bool own_only;
} HostBlending;

void gobo__save_blending(const Device *device, HostBlending *saved, bool for_callbacks);
/* Saves and resets a draw buffer that few frames write, if that has not been done. */
void gobo__borrow_draw_buffer(const Device *device, int buffer);
void gobo__restore_blending(const Device *device, const HostBlending *saved);
/* Turns blending off, sets its equations to adding, and masks no channel. */
void gobo__reset_blending(const Device *device);
/* `factors` are as glBlendFuncSeparate() takes them. */
void gobo__set_blending(const Device *device, bool enabled, const GLenum factors[4]);
void gobo__set_alpha_equation(const Device *device, GLenum equation);

#endif
