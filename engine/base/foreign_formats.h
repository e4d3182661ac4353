/* Files that lighting people bring and gobo does not read. */
#ifndef GOBO_BASE_FOREIGN_FORMATS_H
#define GOBO_BASE_FOREIGN_FORMATS_H

#include "base/hooks.h"

/* For a message: what such a file is, and how to get at its contents. NULL for any other file. */
const char *gobo__foreign_format(const void *bytes, size_t size);

#endif
