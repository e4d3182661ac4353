#include "scene/assimp/obj_text.h"

#include "scene/model/model.h"

#include <string.h>

static bool is_among(char letter, const char *letters)
{
    return letter && strchr(letters, letter);
}

static bool is_element(const char *line)
{
    return is_among(line[0], "flp") && is_among(line[1], " \t");
}

bool gobo__survey_obj(const Place *file, const char *text, bool *only_vertices)
{
    uint64_t vertices = 0, elements = 0;
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, " \t\n");
        vertices += line[0] == 'v' && is_among(line[1], " \t");
        elements += is_element(line);
    }
    *only_vertices = vertices > 0 && elements == 0;
    return gobo__check_model_size(file, vertices, elements);
}

/* Gives the size of the result, and writes it unless `out` is NULL. */
static size_t respell(const char *text, char *out)
{
    size_t size = 0;
    bool coordinates = false, indices = false;
    for (const char *at = text; *at; at++) {
        bool names_object = false;
        if (at == text || (at[-1] == '\n' && (at - text < 2 || at[-2] != '\\'))) {
            at += strspn(at, " \t"); /* Assimp skips some lines that are indented */
            coordinates = at[0] == 'v';
            indices = is_element(at);
            names_object = at[0] == 'o' && is_among(at[1], " \t");
            if (!*at)
                break;
        }
        size_t zeros = *at == '.' && indices ? strspn(at + 1, "0") : 0;
        if (*at == '.' && indices && !is_among(at[1 + zeros], "123456789")) {
            at += zeros;
            continue;
        }
        bool padded = *at == '.' && coordinates && is_among(at[-1], " \t\n+-");
        if (out && padded)
            out[size] = '0';
        size += padded;
        if (out)
            out[size] = names_object ? 'g' : *at;
        size++;
    }
    return size;
}

bool gobo__respell_obj(const Place *file, Bytes *text)
{
    const gobo_hooks *hooks = file->loader->hooks;
    size_t size = respell(text->data, NULL);
    char *respelt = gobo__allocate(hooks, size + 1, 1);
    if (!respelt)
        return NO_MEMORY(file);
    respelt[respell(text->data, respelt)] = 0;
    gobo__release(hooks, text->data);
    *text = (Bytes){respelt, size};
    return true;
}

void gobo__trim_lines(Bytes *text)
{
    size_t kept = 0;
    for (size_t i = 0; i <= text->size; i++) {
        while ((text->data[i] == '\n' || i == text->size) && kept > 0 &&
               is_among(text->data[kept - 1], " \t"))
            kept--;
        text->data[kept++] = text->data[i];
    }
    text->size = kept - 1;
}
