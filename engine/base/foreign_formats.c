#include "base/foreign_formats.h"

#include <string.h>

static bool mentions(const char *bytes, size_t size, const char *word)
{
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= size; at++)
        if (bytes[at] == word[0] && memcmp(bytes + at, word, length) == 0)
            return true;
    return false;
}

/* A TM-33 file's XML or JSON names the standard near the start. An LM-63 file may name it too, in a
 * label. */
static bool is_tm33(const char *bytes, size_t size)
{
    static const char *const WORDS[] = {"<IESTM33", "\"IESTM33", "<LuminaireOpticalData",
                                        "<IESTM-33"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (mentions(bytes, size < 1024 ? size : 1024, WORDS[i]))
            return true;
    return false;
}

const char *gobo__foreign_format(const void *bytes, size_t size)
{
    static const struct {
        const char *signature, *advice;
    } FORMATS[] = {
        {"PK\3\4",
         "it is a ZIP archive, as a GDTF fixture (.gdtf) is; unzip it, and a fixture's gobos "
         "are the PNG files in wheels/"},
        {"\x1F\x8B\x08", "it is compressed with gzip, as an .svgz is; unpack it with \"gzip -dc\""},
        {"DDS ", "gobo does not read DDS; convert the image to PNG with \"texconv -ft png\" or "
                 "ImageMagick"},
        {"\xABKTX 20", "gobo does not read KTX2; convert the image to PNG with \"ktx extract\""},
    };
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        size_t length = strlen(FORMATS[i].signature);
        if (size >= length && memcmp(bytes, FORMATS[i].signature, length) == 0)
            return FORMATS[i].advice;
    }
    return is_tm33(bytes, size)
               ? "it is TM-33 photometry, which gobo does not read; export it as IES "
                 "LM-63 or EULUMDAT, or ask its maker for one of those"
               : NULL;
}
