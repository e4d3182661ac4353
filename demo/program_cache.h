/* Keeps gobo's compiled programs between runs, as a file for each key. */
#ifndef GOBO_DEMO_PROGRAM_CACHE_H
#define GOBO_DEMO_PROGRAM_CACHE_H

#include <gobo/gobo.h>

enum { FOLDER_BYTES = 4000 };

typedef struct ProgramFolder {
    char path[FOLDER_BYTES];
} ProgramFolder;

/* `path` is a folder, "off", or NULL for one in the user's cache. The hooks point at `folder`. */
gobo_program_cache open_program_cache(const char *path, ProgramFolder *folder);

#endif
