/* Runs the gobo command as a user runs it. The environment's GOBO is its absolute path. */
#ifndef GOBO_TESTS_COMMAND_H
#define GOBO_TESTS_COMMAND_H

#include "fixtures.h"
#include "test_hooks.h"

#include <string.h>

extern char *output, *errors; /* what the last command printed */

/* A test group's set-up and tear-down. The folder has the fixtures, halves.json and shadowed.json.
 */
int open_command_folder(void **state);
int close_command_folder(void **state);

/* Runs shell words in which `gobo` is the command, and gives the exit status. */
int run(const char *words);
void assert_has(const char *text, const char *part);
void assert_works(const char *words);
/* The command must print nothing but one line of error, which has `message` in it. */
void assert_fails(const char *words, int status, const char *message);

#endif
