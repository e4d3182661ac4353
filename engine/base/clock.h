#ifndef GOBO_BASE_CLOCK_H
#define GOBO_BASE_CLOCK_H

/* From an arbitrary start; never goes back. */
double gobo__milliseconds(void);

#endif
