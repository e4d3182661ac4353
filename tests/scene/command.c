#include "command.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

char *output, *errors;

int run(const char *words)
{
    char line[1024];
    snprintf(line, sizeof line, "gobo() { \"$GOBO\" \"$@\"; }; (%s) >output 2>errors", words);
    int status = system(line);
    size_t size;
    free(output), free(errors);
    output = read_bytes("output", &size), errors = read_bytes("errors", &size);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

void assert_has(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}

void assert_works(const char *words)
{
    if (run(words) != 0)
        fail_msg("%s: %s", words, errors);
}

void assert_fails(const char *words, int status, const char *message)
{
    assert_int_equal(run(words), status);
    assert_has(errors, message);
    assert_string_equal(strchr(errors, '\n'), "\n");
    assert_string_equal(output, "");
}

int open_command_folder(void **state)
{
    (void)state;
    enter_fixture_folder();
    /* The top half of the picture glows (2, 0.5, 0), and the rest is (0, 0, 0.25). */
    write_json("halves.json",
               "{'camera': {'position': [0, 0, 9], 'target': [0, 0, 0], 'ortho_height': 2},"
               " 'background': [0, 0, 0.25], 'exposure': 0.25, 'tone_map': 'none',"
               " 'objects': [{'shape': 'box', 'position': [0, 1, 0], 'scale': [9, 2, 1],"
               " 'material': {'color': [0, 1, 0], 'emissive': [2, 0.5, 0]}}]}");
    write_json(
        "shadowed.json",
        "{'objects': [{'shape': 'plane', 'scale': [4, 1, 4]}, {'shape': 'box'}], 'lights':"
        " [{'type': 'point', 'position': [1, 2, 0], 'shadow': true, 'cookie': 'strip.png'}]}");
    return getenv("GOBO") == NULL;
}

int close_command_folder(void **state)
{
    (void)state;
    free(output), free(errors);
    leave_fixture_folder();
    return 0;
}
