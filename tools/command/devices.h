/* Which of the machine's EGL devices draws. Windows and macOS have none to choose from. */
#ifndef GOBO_COMMAND_DEVICES_H
#define GOBO_COMMAND_DEVICES_H

#include "common/context.h"

/* Prints each device's number and driver. Failures are printed. */
bool list_devices(GraphicsApi api);
/* As open_hidden_context(). With `device` UNSET it takes the first that starts, and says so on
 * standard error if that draws in software on a machine that has a GPU's driver. */
bool open_device(int device, GraphicsApi api, HiddenContext *context);

#endif
