#include "base/endian.h"
#include "base/file.h"

enum { BYTE_ORDER_MARK = 0xFEFF, LAST_CODE_POINT = 0x10FFFF, INVALID = LAST_CODE_POINT + 1 };

typedef enum Encoding { WINDOWS_1252, UTF_8, UTF_16, UTF_32 } Encoding;

typedef struct Reader {
    const uint8_t *at, *end;
    Encoding encoding;
    bool big_endian;
} Reader;

static bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

static uint32_t read_unit(Reader *reader, int bytes)
{
    if (reader->end - reader->at < bytes) {
        reader->at = reader->end;
        return INVALID;
    }
    uint32_t unit = (reader->big_endian ? big_endian : little_endian)(reader->at, (size_t)bytes);
    reader->at += bytes;
    return unit;
}

static uint32_t read_windows_1252(Reader *reader)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    uint32_t byte = *reader->at++;
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t read_utf_8(Reader *reader)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = *reader->at++;
    if (code < 0x80)
        return code;
    if (code < 0xC0 || code >= 0xF8)
        return INVALID;
    int extra = 1 + (code >= 0xE0) + (code >= 0xF0);
    code &= 0x3Fu >> extra;
    for (int i = 0; i < extra; i++) {
        if (reader->at == reader->end || (*reader->at & 0xC0) != 0x80)
            return INVALID;
        code = code << 6 | (*reader->at++ & 0x3Fu);
    }
    return code < least[extra] ? INVALID : code;
}

static uint32_t read_utf_16(Reader *reader)
{
    uint32_t high = read_unit(reader, 2);
    if (high < 0xD800 || high > 0xDBFF)
        return high;
    uint32_t low = read_unit(reader, 2);
    if (low < 0xDC00 || low > 0xDFFF)
        return INVALID;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

static uint32_t read_code_point(Reader *reader)
{
    uint32_t code = reader->encoding == UTF_8    ? read_utf_8(reader)
                    : reader->encoding == UTF_16 ? read_utf_16(reader)
                    : reader->encoding == UTF_32 ? read_unit(reader, 4)
                                                 : read_windows_1252(reader);
    return code > LAST_CODE_POINT || is_surrogate(code) ? INVALID : code;
}

/* Our formats start with ASCII, so the first character tells: a mark, or where its zeros are. */
static Reader detect_encoding(const uint8_t *bytes, size_t size, bool *marked)
{
    static const Reader candidates[] = {{.encoding = UTF_32},
                                        {.encoding = UTF_32, .big_endian = true},
                                        {.encoding = UTF_16},
                                        {.encoding = UTF_16, .big_endian = true},
                                        {.encoding = UTF_8}};
    Reader start = {0};
    *marked = false;
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        start = (Reader){bytes, bytes + size, candidates[i].encoding, candidates[i].big_endian};
        Reader rest = start;
        uint32_t first = size ? read_code_point(&rest) : INVALID;
        *marked = first == BYTE_ORDER_MARK;
        if (*marked)
            return rest;
        if (first > 0 && first < 0x80)
            break;
    }
    return start;
}

/* With NULL `text` it only counts. */
static size_t write_utf_8(uint32_t code, char *text, size_t size)
{
    static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    if (text) {
        text[size] = (char)(lead[extra] | code >> 6 * extra);
        for (int i = 1; i <= extra; i++)
            text[size + (size_t)i] = (char)(0x80 | (code >> 6 * (extra - i) & 0x3F));
    }
    return size + 1 + (size_t)extra;
}

/* Fills text->data unless it is NULL, and sets text->size. Gives 0, or the first invalid line. */
static size_t convert(Reader reader, Bytes *text)
{
    size_t line = 1, size = 0;
    uint32_t previous = 0;
    while (reader.at < reader.end) {
        uint32_t code = read_code_point(&reader);
        if (code == INVALID)
            return line;
        bool ends_crlf = code == '\n' && previous == '\r';
        previous = code;
        if (ends_crlf)
            continue;
        code = code == '\r' ? '\n' : code;
        line += code == '\n';
        size = write_utf_8(code, text->data, size);
    }
    text->size = size;
    return 0;
}

gobo_result gobo__decode_text(const gobo_hooks *hooks, const void *bytes, size_t size,
                              const char *name, Bytes *text, bool *guessed)
{
    static const char *const names[] = {
        [UTF_8] = "UTF-8", [UTF_16] = "UTF-16", [UTF_32] = "UTF-32"};
    *text = (Bytes){0};
    bool marked;
    Reader reader = detect_encoding(size ? bytes : "", size, &marked);
    Bytes copy = {0};
    size_t bad_line = convert(reader, &copy);
    bool legacy = bad_line && reader.encoding == UTF_8 && !marked;
    if (guessed)
        *guessed = legacy;
    if (legacy) {
        reader.encoding = WINDOWS_1252;
        bad_line = convert(reader, &copy);
    }
    if (bad_line)
        return FAIL(hooks, GOBO_ERROR_FORMAT, "%s:%zu: it starts as %s text, and this line is not",
                    name, bad_line, names[reader.encoding]);
    copy.data = gobo__allocate(hooks, copy.size + 1, 1);
    if (!copy.data)
        return FAIL(hooks, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    convert(reader, &copy);
    copy.data[copy.size] = 0;
    *text = copy;
    return GOBO_OK;
}
