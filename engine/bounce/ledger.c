#include "bounce/ledger.h"

enum { SIZE_PREFIX = 16 }; /* bytes: keeps malloc's alignment */

static void *allocate_counted(size_t bytes, void *user)
{
    Ledger *ledger = user;
    size_t whole = bytes + SIZE_PREFIX;
    char *block = ledger->failed || whole < bytes ? NULL : gobo__allocate(ledger->host, whole, 1);
    ledger->failed = !block;
    if (!block)
        return NULL;
    ledger->bytes += whole;
    memcpy(block, &whole, sizeof whole);
    return block + SIZE_PREFIX;
}

static void release_counted(void *memory, void *user)
{
    Ledger *ledger = user;
    char *block = (char *)memory - SIZE_PREFIX;
    size_t whole;
    memcpy(&whole, block, sizeof whole);
    ledger->bytes -= whole;
    gobo__release(ledger->host, block);
}

void gobo__open_ledger(Ledger *ledger, const gobo_hooks *host)
{
    *ledger = (Ledger){.hooks = {allocate_counted, release_counted, NULL, ledger}, .host = host};
}

void *gobo__allocate_zeroed(Ledger *ledger, size_t count, size_t size)
{
    void *memory = gobo__allocate(&ledger->hooks, count, size);
    ledger->failed |= !memory;
    return memory ? memset(memory, 0, count * size) : NULL;
}
