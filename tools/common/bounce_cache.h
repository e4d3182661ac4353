/* Keeps prepared bounce light in a file between runs. Both of these do nothing for a NULL path. */
#ifndef GOBO_COMMON_BOUNCE_CACHE_H
#define GOBO_COMMON_BOUNCE_CACHE_H

#include <gobo/gobo.h>

#define BOUNCE_CACHE_HELP "where prepared bounce light is kept for the next run (nowhere)"

/* A file that is missing, or of no use, is no failure. */
bool load_bounce_cache(const char *path, gobo_renderer *renderer, const gobo_frame *frame);
/* Leaves the file alone when there is no bounce light. */
bool save_bounce_cache(const char *path, gobo_renderer *renderer);

#endif
