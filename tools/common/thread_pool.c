#include "common/thread_pool.h"

#include "common/console.h"

#include <SDL.h>

enum { USUAL_MOST_THREADS = 8 };

/* A frame's batches follow one another within microseconds, and waking a thread takes tens of
 * those. So an idle thread watches for work for this long before it sleeps. */
static const double WATCH_SECONDS = 200e-6;

typedef struct Batch {
    gobo_task *task; /* NULL in a free place */
    void *context;
    size_t count, taken, done;
    uint64_t number; /* of its start */
} Batch;

typedef struct ThreadPool {
    SDL_mutex *lock; /* of all but `changes` */
    SDL_cond *changed;
    SDL_atomic_t changes;
    Batch batches[GOBO_MAX_STARTED_TASKS];
    uint64_t starts;
    SDL_Thread *threads[MOST_THREADS];
    int thread_count, numbered;
    bool closing;
} ThreadPool;

/* All but the hooks and the thread's own function are called with the lock held. */
static void announce_change(ThreadPool *pool)
{
    SDL_AtomicAdd(&pool->changes, 1);
    SDL_CondBroadcast(pool->changed);
}

static void await_change(ThreadPool *pool)
{
    int seen = SDL_AtomicGet(&pool->changes);
    Uint64 end = SDL_GetPerformanceCounter() +
                 (Uint64)(WATCH_SECONDS * (double)SDL_GetPerformanceFrequency());
    SDL_UnlockMutex(pool->lock);
    while (SDL_AtomicGet(&pool->changes) == seen && SDL_GetPerformanceCounter() < end)
        continue;
    SDL_LockMutex(pool->lock);
    if (SDL_AtomicGet(&pool->changes) == seen)
        SDL_CondWait(pool->changed, pool->lock);
}

static void do_one_task(ThreadPool *pool, Batch *batch, int thread)
{
    size_t task = batch->taken++;
    SDL_UnlockMutex(pool->lock);
    batch->task(task, task + 1, thread, batch->context);
    SDL_LockMutex(pool->lock);
    if (++batch->done == batch->count)
        announce_change(pool);
}

/* The newest comes first: an older batch is one that nothing waits for until a later frame. */
static Batch *next_batch(ThreadPool *pool)
{
    Batch *newest = NULL;
    for (Batch *batch = pool->batches; batch < pool->batches + GOBO_MAX_STARTED_TASKS; batch++)
        if (batch->taken < batch->count && (!newest || batch->number > newest->number))
            newest = batch;
    return newest;
}

static int work(void *user)
{
    ThreadPool *pool = user;
    SDL_LockMutex(pool->lock);
    int thread = ++pool->numbered;
    while (!pool->closing) {
        Batch *batch = next_batch(pool);
        if (batch)
            do_one_task(pool, batch, thread);
        else
            await_change(pool);
    }
    SDL_UnlockMutex(pool->lock);
    return 0;
}

static void *start_batch(gobo_task *task, size_t count, void *context, void *user)
{
    ThreadPool *pool = user;
    SDL_LockMutex(pool->lock);
    Batch *batch = pool->batches;
    while (batch->task)
        batch++;
    *batch = (Batch){task, context, count, .number = ++pool->starts};
    announce_change(pool);
    SDL_UnlockMutex(pool->lock);
    return batch;
}

static void wait_for_batch(void *started, void *user)
{
    ThreadPool *pool = user;
    Batch *batch = started;
    SDL_LockMutex(pool->lock);
    while (batch->taken < batch->count)
        do_one_task(pool, batch, 0);
    while (batch->done < batch->count)
        await_change(pool);
    batch->task = NULL;
    SDL_UnlockMutex(pool->lock);
}

int threads_for(int count)
{
    return count ? SDL_min(count, MOST_THREADS) : SDL_min(SDL_GetCPUCount(), USUAL_MOST_THREADS);
}

bool open_thread_pool(int count, gobo_threads *threads)
{
    *threads = (gobo_threads){0};
    count = threads_for(count);
    if (count < 2)
        return true;
    ThreadPool *pool = SDL_calloc(1, sizeof *pool);
    *threads = (gobo_threads){start_batch, wait_for_batch, pool};
    bool ok = pool && (pool->lock = SDL_CreateMutex()) && (pool->changed = SDL_CreateCond());
    while (ok && pool->thread_count < count - 1)
        ok = (pool->threads[pool->thread_count++] = SDL_CreateThread(work, "gobo worker", pool));
    if (ok)
        return true;
    print_error("cannot start %d threads: %s", count, SDL_GetError());
    close_thread_pool(threads);
    return false;
}

void close_thread_pool(gobo_threads *threads)
{
    ThreadPool *pool = threads->user;
    *threads = (gobo_threads){0};
    if (!pool)
        return;
    if (pool->thread_count > 0) {
        SDL_LockMutex(pool->lock);
        pool->closing = true;
        announce_change(pool);
        SDL_UnlockMutex(pool->lock);
    }
    for (int i = 0; i < pool->thread_count; i++)
        SDL_WaitThread(pool->threads[i], NULL);
    SDL_DestroyCond(pool->changed);
    SDL_DestroyMutex(pool->lock);
    SDL_free(pool);
}
