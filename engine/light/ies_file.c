#include "light/ies_file.h"

#include "base/file.h"
#include "base/foreign_formats.h"
#include "light/photometry_reader.h"

#include <string.h>

/* DOS ended text with Ctrl-Z. No-break spaces, and the zeros of padding, become blanks. */
static void tidy(Bytes *text)
{
    const char *end = memchr(text->data, 0x1A, text->size);
    if (end)
        text->size = (size_t)(end - text->data);
    text->data[text->size] = 0;
    for (char *at = text->data; at < text->data + text->size; at++) {
        if (at[0] == '\xC2' && at[1] == '\xA0')
            at[0] = at[1] = ' ';
        if (at[0] == 0)
            at[0] = ' ';
    }
}

static void read_either_format(PhotometryReader *reader, char *text, IesFile *file)
{
    if (gobo__has_tilt_line(text) || !gobo__is_eulumdat(text))
        gobo__read_lm63(reader, file);
    else
        gobo__read_eulumdat(reader, text, file);
}

gobo_result gobo__parse_ies(const gobo_hooks *hooks, const void *bytes, size_t size,
                            const char *name, IesFile *file)
{
    *file = (IesFile){0};
    if (size > MAX_IES_BYTES)
        return FAIL(hooks, GOBO_ERROR_LIMIT, "%s: the file has %zu bytes, and the limit is %d",
                    name, size, MAX_IES_BYTES);
    const char *advice = gobo__foreign_format(bytes, size);
    if (advice)
        return FAIL(hooks, GOBO_ERROR_FORMAT, "%s: %s", name, advice);
    Bytes text;
    gobo_result result = gobo__decode_text(hooks, bytes, size, name, &text, NULL);
    if (result != GOBO_OK)
        return result;
    tidy(&text);
    PhotometryReader reader = {hooks, name, text.data, text.data + text.size, .line = 1};
    read_either_format(&reader, text.data, file);
    result = reader.result;
    gobo__release(hooks, text.data);
    if (result != GOBO_OK)
        gobo__free_ies_file(hooks, file);
    return result;
}

void gobo__free_ies_file(const gobo_hooks *hooks, IesFile *file)
{
    gobo__release(hooks, file->values); /* the angles are in the same block */
    *file = (IesFile){0};
}
