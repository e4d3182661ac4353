/* A pool of SDL's threads, as gobo's two hooks for threads. */
#ifndef GOBO_COMMON_THREAD_POOL_H
#define GOBO_COMMON_THREAD_POOL_H

#include <gobo/gobo.h>

enum { MOST_THREADS = 64 };
#define THREADS_HELP "how many do gobo's work on the CPU (one for each core, up to 8)"

/* Gives how many a `count` of 0 stands for, or that count. */
int threads_for(int count);
/* `count` includes the calling thread, so 1 gives no hooks; 0 is one for each core, up to 8. A
 * failure is printed. The hooks serve one renderer. */
bool open_thread_pool(int count, gobo_threads *threads);
void close_thread_pool(gobo_threads *threads); /* after its renderer; a zeroed one is fine */

#endif
