#include "light/eulumdat_numbers.h"

#define DECIMAL_DIGITS "0123456789"
#define BLANKS " \t\v\f;"

static bool starts_number(const char *word)
{
    return is_digit(word[strspn(word, "+-.,")]);
}

static char *first_word(const EulumdatText *text, const char *line)
{
    return text->characters + (line - text->characters) + strspn(line, BLANKS);
}

/* Gives the next word of the line, or the line's end. */
static char *next_word(char *word)
{
    word += strcspn(word, BLANKS "\n");
    return word + strspn(word, BLANKS);
}

/* Gives the word's point or comma if it is digits on either side of one, and else NULL. */
static const char *mark_in_number(const char *word)
{
    const char *mark = word + strspn(word, DECIMAL_DIGITS);
    if ((*mark != '.' && *mark != ',') || !is_digit(mark[1]))
        return NULL;
    return strchr(BLANKS "\n", mark[1 + strspn(mark + 1, DECIMAL_DIGITS)]) ? mark : NULL;
}

/* Whether the word has the form of 2,500 or 12 000, with its separator from `first` to `end`. */
static bool may_group_thousands(const char *word, const char *first, const char *end)
{
    return first > word && first - word <= 3 && *word != '0' && strspn(end, DECIMAL_DIGITS) == 3;
}

/* A name, such as "LED 4,8 W", is typed by hand and says nothing of how the numbers are written. */
static bool holds_only_numbers(const char *line)
{
    return strspn(line, DECIMAL_DIGITS BLANKS "+-.,") == strcspn(line, "\n");
}

EulumdatText gobo__begin_eulumdat(PhotometryReader *reader, char *characters)
{
    EulumdatText text = {.reader = reader, .characters = characters};
    for (const char *line = characters; *line; line = next_line(line)) {
        if (!holds_only_numbers(line))
            continue;
        for (char *word = first_word(&text, line); starts_number(word); word = next_word(word)) {
            const char *mark = mark_in_number(word);
            if (mark && !may_group_thousands(word, mark, mark + 1))
                *(*mark == '.' ? &text.point_is_decimal : &text.comma_is_decimal) = true;
        }
    }
    return text;
}

static void refuse_spelling(PhotometryReader *reader, const char *what, const char *word,
                            const char *cause)
{
    int length = 0;
    while (word[length] && word[length] != '\n' && (length < 32 || (word[length] & 0xC0) == 0x80))
        length++;
    gobo__refuse_photometry(reader, "%s is \"%.*s\", %s", what, length, word, cause);
}

/* Turns a decimal comma into a point, unless that leaves no number, which is then quoted as it is.
 */
static void respell_decimal_mark(const EulumdatText *text, const char *what, char *word,
                                 double doubtful_below)
{
    const char *mark = mark_in_number(word);
    size_t length = strcspn(word, BLANKS "\n");
    char *comma = memchr(word, ',', length);
    if (comma)
        *comma = '.';
    double value;
    bool is_number = gobo__scan_number(word, &value) == word + length;
    bool is_doubtful =
        mark && may_group_thousands(word, mark, mark + 1) &&
        (value < doubtful_below || !(comma ? text->comma_is_decimal : text->point_is_decimal));
    if (is_number && !is_doubtful)
        return;
    if (comma)
        *comma = ',';
    refuse_spelling(text->reader, what, word,
                    is_number ? "whose mark may separate thousands or decimals; write it with no "
                                "thousands separator, and not with three decimals"
                              : "which is not a number");
}

/* On a line of one number, blanks between groups of three digits can only be thousands separators,
 * so "12 000" becomes " 12000". Gives the number's new start. */
static char *close_up_thousands(char *word)
{
    char *gap = word + strspn(word, DECIMAL_DIGITS), *group = word;
    for (size_t blanks; (blanks = strspn(gap, " ")) > 0; gap = group + 3) {
        if (!may_group_thousands(word, word + (gap - group), gap + blanks))
            break;
        memmove(word + blanks, word, (size_t)(gap - word));
        memset(word, ' ', blanks);
        word += blanks, group = gap + blanks;
    }
    return word;
}

/* A unit or a remark may follow a number, unless it could change it, as in "2 x 900" or "2 klm". */
static bool is_remark(const char *rest)
{
    return strncmp(rest, "lm", 2) == 0 ||
           (*rest != 'k' && strcspn(rest, DECIMAL_DIGITS "\n") == strcspn(rest, "\n"));
}

static void prepare_line(const EulumdatText *text, const char *what, char *word,
                         double doubtful_below)
{
    word = close_up_thousands(word);
    if (!is_remark(next_word(word)))
        refuse_spelling(text->reader, what, word, "which is not one number");
    respell_decimal_mark(text, what, word, doubtful_below);
}

void gobo__prepare_field(EulumdatText *text, const char *what, double doubtful_below)
{
    char *word = first_word(text, text->reader->at);
    if (*word == '\n')
        gobo__refuse_photometry(text->reader, "%s is missing: its line is empty", what);
    else if (*word)
        prepare_line(text, what, word, doubtful_below);
}

void gobo__prepare_angles(EulumdatText *text, size_t count)
{
    char *at = first_word(text, text->reader->at);
    for (size_t i = 0; i < count && *at; i++)
        for (at += strspn(at, BLANKS "\n"); !strchr(BLANKS "\n", *at); at++)
            if (*at == ',')
                *at = '.';
}

size_t gobo__prepare_candelas(EulumdatText *text, size_t needed)
{
    const char *what = "a candela value";
    PhotometryReader *reader = text->reader;
    size_t first_line = reader->line, lines = 0, count = 0;
    for (const char *line = reader->at; *line; line = next_line(line))
        lines += starts_number(first_word(text, line));
    text->has_rows = lines < needed;
    for (const char *line = reader->at; *line; line = next_line(line), reader->line++) {
        char *word = first_word(text, line);
        if (!text->has_rows && starts_number(word) && count++ < needed)
            prepare_line(text, what, word, 0);
        for (; text->has_rows && starts_number(word); word = next_word(word))
            if (count++ < needed)
                respell_decimal_mark(text, what, word, 0);
    }
    reader->line = first_line;
    return count;
}
