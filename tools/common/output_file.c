#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): realpath, fsync */
#include "common/output_file.h"

#include "common/console.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Closes the stream. Like the functions below, gives 0 or an errno. */
static int fill(FILE *stream, bool to_disk, FileWriter *write_content, const void *content)
{
    if (!stream)
        return errno;
    int error = write_content(stream, content) ? 0 : ENOMEM;
    if (!error && (fflush(stream) != 0 || ferror(stream)))
        error = errno ? errno : EIO;
    if (!error && to_disk && fsync(fileno(stream)) != 0)
        error = errno;
    if (fclose(stream) != 0 && !error)
        error = errno;
    return error;
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static int replace(const char *path, mode_t mode, FileWriter *write_content, const void *content)
{
    const char *slash = strrchr(path, '/');
    char temporary[PATH_MAX];
    int length = snprintf(temporary, sizeof temporary, "%.*s.gobo-XXXXXX",
                          slash ? (int)(slash - path + 1) : 0, path);
    if (length < 0 || length >= PATH_MAX)
        return ENAMETOOLONG;
    int descriptor = mkstemp(temporary);
    if (descriptor < 0)
        return errno;
    fchmod(descriptor, mode); /* fails harmlessly on file systems that have no modes */
    FILE *stream = fdopen(descriptor, "wb");
    int error = fill(stream, true, write_content, content);
    if (!stream)
        close(descriptor);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        remove(temporary);
    return error;
}

static int write_to(const char *path, FileWriter *write_content, const void *content)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(path, new_file_mode(), write_content, content);
    if (!S_ISREG(old.st_mode))
        return fill(fopen(path, "wb"), false, write_content, content);
    char behind_links[PATH_MAX];
    if (access(path, W_OK) != 0 || !realpath(path, behind_links))
        return errno;
    return replace(behind_links, old.st_mode & 0777, write_content, content);
}

bool write_whole_file(const char *path, FileWriter *write_content, const void *content)
{
    int error = write_to(path, write_content, content);
    return !error || print_error("%s: cannot write: %s", path, strerror(error));
}
