#include "base/tasks.h"

#include "base/invariant.h"

static void *refuse(size_t bytes, void *user)
{
    (void)bytes, (void)user;
    return NULL;
}

const gobo_hooks gobo__task_hooks = {.allocate = refuse};

static void run_range(size_t first, size_t end, int thread, void *context)
{
    Tasks *tasks = context;
    for (size_t i = first; i < end; i++) {
        double start = gobo__milliseconds();
        tasks->run(tasks->context, i);
        tasks->spans[i] = (Span){tasks->name, thread, start, gobo__milliseconds()};
    }
}

void gobo__start_tasks(Workers *workers, Tasks *tasks)
{
    const gobo_threads *threads = &workers->threads;
    INVARIANT(tasks->count <= MOST_TASKS && !tasks->started);
    if (threads->start && tasks->count > 0)
        tasks->started = threads->start(run_range, tasks->count, tasks, threads->user);
    else
        run_range(0, tasks->count, 0, tasks);
}

void gobo__finish_tasks(Workers *workers, Tasks *tasks)
{
    if (tasks->started)
        workers->threads.wait(tasks->started, workers->threads.user);
    for (size_t i = 0; i < tasks->count; i++)
        add_span(&workers->spans, tasks->spans[i]);
    tasks->started = NULL;
    tasks->count = 0;
}

void gobo__run_tasks(Workers *workers, const char *name, void (*run)(void *context, size_t task),
                     void *context, size_t count)
{
    if (count < 2 || !workers->threads.start) {
        for (size_t i = 0; i < count; i++)
            run(context, i);
        return;
    }
    Tasks tasks = {.name = name, .run = run, .context = context, .count = count};
    gobo__start_tasks(workers, &tasks);
    gobo__finish_tasks(workers, &tasks);
}
