/* Writing a file whole or not at all. */
#ifndef GOBO_COMMON_OUTPUT_FILE_H
#define GOBO_COMMON_OUTPUT_FILE_H

#include <stdbool.h>
#include <stdio.h>

/* False when it has run out of memory. Write errors are found on the stream afterwards. */
typedef bool FileWriter(FILE *stream, const void *content);

/* Writes beside `path` and renames, so that a failure, which is printed, leaves the previous file
 * whole. A pipe or a device is written to as it is. */
bool write_whole_file(const char *path, FileWriter *write_content, const void *content);

#endif
