#include "base/file.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <share.h>
#include <windows.h>
#endif

/* Messages of our own: strerror() follows the locale, and is not thread-safe. */
static gobo_result fail_to_open(const gobo_hooks *hooks, const char *path, int error)
{
    switch (error) {
    case ENOENT:
    case ENOTDIR:
        return FAIL(hooks, GOBO_ERROR_FILE, "%s: no such file", path);
    case EACCES:
        return FAIL(hooks, GOBO_ERROR_FILE, "%s: no permission to read it", path);
    case ENAMETOOLONG:
        return FAIL(hooks, GOBO_ERROR_FILE, "%.200s: the path is too long", path);
    case EILSEQ:
        return FAIL(hooks, GOBO_ERROR_FILE, "%s: the path is not UTF-8", path);
    case ENOMEM:
        return FAIL(hooks, GOBO_ERROR_MEMORY, "%s: out of memory", path);
    default:
        return FAIL(hooks, GOBO_ERROR_FILE, "%s: cannot be opened (errno %d)", path, error);
    }
}

/* Only a regular file is opened, since opening a pipe can wait for ever. These return an errno. */
#ifdef _WIN32
typedef struct _stat64 FileStatus;

static int open_if_regular(const gobo_hooks *hooks, const char *path, FileStatus *status,
                           FILE **stream)
{
    int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
    if (length <= 0)
        return EILSEQ;
    wchar_t *wide = gobo__allocate(hooks, (size_t)length, sizeof *wide);
    if (!wide)
        return ENOMEM;
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length);
    int error = _wstat64(wide, status) ? errno : 0;
    if (!error && (status->st_mode & _S_IFMT) == _S_IFREG &&
        !(*stream = _wfsopen(wide, L"rb", _SH_DENYNO)))
        error = errno;
    gobo__release(hooks, wide);
    return error;
}

static bool is_directory(const FileStatus *status)
{
    return (status->st_mode & _S_IFMT) == _S_IFDIR;
}
#else
typedef struct stat FileStatus;

static int open_if_regular(const gobo_hooks *hooks, const char *path, FileStatus *status,
                           FILE **stream)
{
    (void)hooks;
    if (stat(path, status) || (S_ISREG(status->st_mode) && !(*stream = fopen(path, "rb"))))
        return errno;
    return 0;
}

static bool is_directory(const FileStatus *status)
{
    return S_ISDIR(status->st_mode);
}
#endif

static gobo_result read_stream(const gobo_hooks *hooks, FILE *stream, const char *path,
                               uint64_t size, size_t limit, Bytes *file)
{
    if (size == 0)
        return FAIL(hooks, GOBO_ERROR_FORMAT, "%s: the file is empty", path);
    if (size > limit || size >= SIZE_MAX)
        return FAIL(hooks, GOBO_ERROR_LIMIT, "%s: the file has %llu bytes, and the limit is %zu",
                    path, (unsigned long long)size, limit);
    char *data = gobo__allocate(hooks, (size_t)size + 1, 1);
    if (!data)
        return fail_to_open(hooks, path, ENOMEM);
    size_t got = fread(data, 1, (size_t)size, stream);
    if (got != size) {
        gobo__release(hooks, data);
        return FAIL(hooks, GOBO_ERROR_FILE, "%s: reading failed after %zu of %zu bytes", path, got,
                    (size_t)size);
    }
    data[got] = 0;
    *file = (Bytes){data, got};
    return GOBO_OK;
}

gobo_result gobo__read_file(const gobo_hooks *hooks, const char *path, size_t limit, Bytes *file)
{
    *file = (Bytes){0};
    if (!path || !*path)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "a file's path is %s", path ? "empty" : "NULL");
    FileStatus status = {0};
    FILE *stream = NULL;
    int error = open_if_regular(hooks, path, &status, &stream);
    if (error)
        return fail_to_open(hooks, path, error);
    if (!stream)
        return FAIL(hooks, GOBO_ERROR_FILE, "%s: it is a %s, not a file", path,
                    is_directory(&status) ? "directory" : "device or a pipe");
    gobo_result result = read_stream(hooks, stream, path, (uint64_t)status.st_size, limit, file);
    fclose(stream);
    return result;
}
