/* Work for the host's threads. The caller cuts it into tasks whatever the number of threads, and
 * each task writes only what is its own, so the result never depends on them. A task must not
 * allocate, log or call GL: the host's hooks run only on the thread that called gobo. */
#ifndef GOBO_BASE_TASKS_H
#define GOBO_BASE_TASKS_H

#include "base/array.h"
#include "base/spans.h"

#include <gobo/gobo.h>

enum { MOST_TASKS = 32 };

typedef struct Workers {
    gobo_threads threads;
    Spans spans; /* of the present render */
} Workers;

/* A batch of tasks. The caller fills in the first four fields, and must not move the struct from
 * its start until it is finished. */
typedef struct Tasks {
    const char *name;
    void (*run)(void *context, size_t task);
    void *context;
    size_t count; /* at most MOST_TASKS */
    void *started;
    Span spans[MOST_TASKS];
} Tasks;

/* Hooks for a task to pass to code that could allocate: they refuse every allocation. */
extern const gobo_hooks gobo__task_hooks;

/* With no threads, this runs all the tasks before it returns. */
void gobo__start_tasks(Workers *workers, Tasks *tasks);
/* Waits for the tasks. It does nothing if they are zero, or finished already. */
void gobo__finish_tasks(Workers *workers, Tasks *tasks);
/* Starts tasks and waits for them. A single task runs on the calling thread. */
void gobo__run_tasks(Workers *workers, const char *name, void (*run)(void *context, size_t task),
                     void *context, size_t count);

/* How many tasks to cut `count` items into, so that each has `least` or more, or there is one. */
static inline size_t tasks_for(size_t count, size_t least)
{
    size_t tasks = count / least;
    return tasks < 1 ? 1 : tasks < MOST_TASKS ? tasks : MOST_TASKS;
}

/* One task's items. */
static inline Range items_of_task(size_t count, size_t tasks, size_t task)
{
    size_t first = count / tasks * task + count % tasks * task / tasks;
    return (Range){first, count / tasks * (task + 1) + count % tasks * (task + 1) / tasks - first};
}

#endif
