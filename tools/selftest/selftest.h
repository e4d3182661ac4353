/* Checks a driver: draws small scenes through the public API, and holds them against values worked
 * out here. It needs a current context with host_gl.h loaded, and no window system. */
#ifndef GOBO_SELFTEST_SELFTEST_H
#define GOBO_SELFTEST_SELFTEST_H

#include "common/host_gl_load.h"

#include <stdio.h>

typedef struct SelfTest SelfTest;

/* NULL when there is no memory. A renderer that cannot be made is the first failure. */
SelfTest *start_selftest(GlLoader get_proc_address);
/* Takes the report's names from other strings: a browser hides the driver in the usual ones. */
void name_driver(SelfTest *test, GLenum vendor, GLenum renderer);
/* Does a little, and is false when all is done. A browser needs its event loop run in between. */
bool step_selftest(SelfTest *test);
/* Adds a check of the caller's own. `fault` is NULL when it passed. */
void add_result(SelfTest *test, const char *name, const char *fault);
/* Gives whether nothing failed. */
bool print_selftest(const SelfTest *test, bool json, FILE *stream);
void end_selftest(SelfTest *test);

#endif
