#ifndef GOBO_BASE_CLOCK_H
#define GOBO_BASE_CLOCK_H

/* A monotonic clock, from an arbitrary start. */
double gobo__milliseconds(void);

#endif
