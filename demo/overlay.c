#include "overlay.h"

#include "cast.h"
#include "common/program.h"

#include <stb_easy_font.h>
#include <stdlib.h>

struct OverlayVertex {
    vec2s place;
    uint32_t color;
};

static const char VERTEX_SHADER[] =
    "layout(location = 0) in vec2 place;\n"
    "layout(location = 1) in uint rgba;\n"
    "uniform vec2 size;\n"
    "out vec4 color;\n"
    "void main() {\n"
    "    color = vec4((uvec4(rgba) >> uvec4(24, 16, 8, 0)) & 255u) / 255.0;\n"
    "    gl_Position = vec4((place / size - 0.5) * vec2(2, -2), 0, 1);\n"
    "}\n";
static const char FRAGMENT_SHADER[] = "in vec4 color;\n"
                                      "out vec4 result;\n"
                                      "void main() { result = color; }\n";

bool create_overlay(Overlay *overlay)
{
    *overlay = (Overlay){.program = link_program((ShaderText){.code = VERTEX_SHADER},
                                                 (ShaderText){.code = FRAGMENT_SHADER})};
    if (!overlay->program)
        return false;
    glGenVertexArrays(1, &overlay->vertex_array);
    glGenBuffers(1, &overlay->buffer);
    glBindVertexArray(overlay->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, overlay->buffer);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof(OverlayVertex), NULL);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes offsets as pointers */
    const void *color_offset = (const void *)offsetof(OverlayVertex, color);
    glVertexAttribIPointer(1, 1, GL_UNSIGNED_INT, sizeof(OverlayVertex), color_offset);
    return true;
}

void destroy_overlay(Overlay *overlay)
{
    if (overlay->program) {
        glDeleteProgram(overlay->program);
        glDeleteVertexArrays(1, &overlay->vertex_array);
        glDeleteBuffers(1, &overlay->buffer);
    }
    free(overlay->vertices);
}

void add_rectangle(Overlay *overlay, vec2s corner, vec2s size, uint32_t color)
{
    static const vec2s corners[] = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 0}}, {{1, 1}}, {{0, 1}}};
    overlay->vertices = reserve(overlay->vertices, &overlay->vertex_capacity,
                                overlay->vertex_count + COUNT_OF(corners), sizeof(OverlayVertex));
    for (int i = 0; i < COUNT_OF(corners); i++)
        overlay->vertices[overlay->vertex_count++] =
            (OverlayVertex){glms_vec2_muladd(corners[i], size, corner), color};
}

typedef struct Letter {
    char text[2];
} Letter;

static Letter printable(char character)
{
    return (Letter){{(char)(character >= ' ' && character <= '~' ? character : '?')}};
}

void add_text(Overlay *overlay, vec2s corner, const char *text, uint32_t color)
{
    for (; *text; text++) {
        Letter letter = printable(*text);
        float strokes[32][4][4]; /* corners of x, y, z and a colour */
        int count =
            stb_easy_font_print(corner.x, corner.y, letter.text, NULL, strokes, sizeof strokes);
        for (int i = 0; i < count; i++) {
            vec2s low = xy(strokes[i][0][0], strokes[i][0][1]);
            add_rectangle(overlay, low, xy(strokes[i][2][0] - low.x, strokes[i][2][1] - low.y),
                          color);
        }
        corner.x += (float)stb_easy_font_width(letter.text);
    }
}

float text_width(const char *text)
{
    int width = 0;
    for (; *text; text++) {
        Letter letter = printable(*text);
        width += stb_easy_font_width(letter.text);
    }
    return (float)width;
}

void draw_overlay(Overlay *overlay, int width, int height, float pixels_per_unit)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, width, height);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glUseProgram(overlay->program);
    glUniform2f(glGetUniformLocation(overlay->program, "size"), (float)width / pixels_per_unit,
                (float)height / pixels_per_unit);
    glBindVertexArray(overlay->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, overlay->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(overlay->vertex_count * sizeof(OverlayVertex)),
                 overlay->vertices, GL_STREAM_DRAW);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)overlay->vertex_count);
    overlay->vertex_count = 0;
}
