/* The tools' pool of threads, through the two hooks that gobo calls. */
#include "common/thread_pool.h"
#include "test_hooks.h"

#include <SDL.h>

enum { TASKS = 32 };

typedef struct Tally {
    int runs[TASKS], threads[TASKS];
    SDL_sem *arrived, *released; /* with these, each task blocks until it is let go */
} Tally;

static void count_runs(size_t first, size_t end, int thread, void *context)
{
    Tally *tally = context;
    for (size_t i = first; i < end; i++) {
        if (tally->arrived) {
            SDL_SemPost(tally->arrived);
            SDL_SemWait(tally->released);
        }
        tally->runs[i]++;
        tally->threads[i] = thread;
    }
}

static void one_thread_needs_no_hooks(void **state)
{
    (void)state;
    gobo_threads threads;
    assert_true(open_thread_pool(1, &threads));
    assert_true(!threads.start && !threads.wait);
    close_thread_pool(&threads);
    assert_in_range(threads_for(0), 1, 8);
}

static void every_task_of_every_batch_runs_once(void **state)
{
    (void)state;
    for (int count = 2; count <= 5; count++) {
        gobo_threads threads;
        assert_true(open_thread_pool(count, &threads));
        for (size_t round = 0; round < 200; round++) {
            Tally tallies[GOBO_MAX_STARTED_TASKS] = {0};
            void *started[GOBO_MAX_STARTED_TASKS];
            size_t tasks = 1 + round % TASKS;
            for (size_t i = 0; i < GOBO_MAX_STARTED_TASKS; i++)
                started[i] = threads.start(count_runs, tasks, &tallies[i], threads.user);
            for (size_t i = 0; i < GOBO_MAX_STARTED_TASKS; i++) {
                size_t batch = (i + round) % GOBO_MAX_STARTED_TASKS;
                threads.wait(started[batch], threads.user);
                for (size_t task = 0; task < TASKS; task++) {
                    assert_int_equal(tallies[batch].runs[task], task < tasks);
                    assert_in_range(tallies[batch].threads[task], 0, count - 1);
                }
            }
        }
        close_thread_pool(&threads);
    }
}

/* As when bounce light holds every worker from one frame into the next. */
static void a_batch_finishes_while_every_worker_is_held(void **state)
{
    (void)state;
    gobo_threads threads;
    assert_true(open_thread_pool(3, &threads));
    SDL_Delay(5); /* the workers go to sleep, and must be woken */
    Tally held = {.arrived = SDL_CreateSemaphore(0), .released = SDL_CreateSemaphore(0)};
    Tally quick = {0};
    void *slow = threads.start(count_runs, 2, &held, threads.user);
    for (int i = 0; i < 2; i++)
        assert_int_equal(SDL_SemWaitTimeout(held.arrived, 60000), 0);
    threads.wait(threads.start(count_runs, TASKS, &quick, threads.user), threads.user);
    assert_true(quick.runs[TASKS - 1] == 1 && quick.threads[TASKS - 1] == 0);
    for (int i = 0; i < 2; i++)
        SDL_SemPost(held.released);
    threads.wait(slow, threads.user);
    assert_int_equal(held.threads[0] * held.threads[1], 2);
    close_thread_pool(&threads);
    SDL_DestroySemaphore(held.arrived);
    SDL_DestroySemaphore(held.released);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_thread_needs_no_hooks),
        cmocka_unit_test(every_task_of_every_batch_runs_once),
        cmocka_unit_test(a_batch_finishes_while_every_worker_is_held),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
