/* Whole files in memory, and text in whatever encoding it was saved in. */
#ifndef GOBO_BASE_FILE_H
#define GOBO_BASE_FILE_H

#include "base/hooks.h"

typedef struct Bytes {
    char *data; /* followed by a zero that `size` leaves out; free it with gobo__release() */
    size_t size;
} Bytes;

/* Refuses a file of more than `limit` bytes without reading it. Messages start with the path. */
gobo_result gobo__read_file(const gobo_hooks *hooks, const char *path, size_t limit, Bytes *file);

/* A UTF-8 copy with no byte-order mark and with \n line ends. Takes UTF-8, UTF-16 and UTF-32;
 * other bytes are read as Windows-1252, which sets *guessed. Messages start with `name`. */
gobo_result gobo__decode_text(const gobo_hooks *hooks, const void *bytes, size_t size,
                              const char *name, Bytes *text, bool *guessed);

#endif
