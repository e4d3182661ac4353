// A C++ host on GLFW, with its own matrices and vertex format: a pierced lantern turns under
// a dome.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <glm/ext.hpp>
#include <gobo/gobo.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <vector>

namespace
{

using Renderer = std::unique_ptr<gobo_renderer, decltype(&gobo_destroy_renderer)>;

constexpr float TURN = 6.2831853f;
const glm::vec3 UP(0, 1, 0);
const glm::vec3 LANTERN(0, 1.7f, 0);

// GLM's vectors and matrices are laid out as gobo's arrays are.
template <size_t N, typename Value> void assign(float (&array)[N], const Value &value)
{
    static_assert(sizeof array == sizeof value);
    std::copy_n(glm::value_ptr(value), N, array);
}

Renderer create_renderer()
{
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = [](const char *name) {
        return reinterpret_cast<void *>(glfwGetProcAddress(name));
    };
    desc.hooks.log = [](gobo_log_level, gobo_result, const char *message, void *) {
        std::fprintf(stderr, "gobo: %s\n", message);
    };
    gobo_renderer *renderer = nullptr;
    gobo_create_renderer(&desc, &renderer);
    return {renderer, gobo_destroy_renderer};
}

// A fluted pillar, 5 m tall, in the game's own interleaved format.
gobo_mesh create_pillar(gobo_renderer *renderer)
{
    struct Vertex {
        glm::vec3 position;
        glm::vec4 color;
    };
    constexpr uint32_t SIDES = 96;
    std::vector<Vertex> vertices;
    std::vector<uint32_t> indices;
    for (uint32_t side = 0; side < SIDES; side++) {
        float angle = TURN * static_cast<float>(side) / SIDES;
        float radius = 0.25f - 0.025f * std::abs(std::sin(6 * angle));
        glm::vec3 foot(radius * std::sin(angle), 0, radius * std::cos(angle));
        vertices.push_back({foot, {0.6f, 0.5f, 0.4f, 1}});
        vertices.push_back({foot * 0.85f + 5.0f * UP, {1, 1, 1, 1}});
        uint32_t here = 2 * side, next = 2 * ((side + 1) % SIDES);
        indices.insert(indices.end(), {here, next, here + 1, here + 1, next, next + 1});
    }
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = vertices.size();
    desc.positions = {&vertices[0].position.x, sizeof(Vertex)};
    desc.colors = {&vertices[0].color.r, sizeof(Vertex)};
    desc.indices = indices.data();
    desc.index_count = indices.size();
    gobo_mesh mesh;
    gobo_create_mesh(renderer, &desc, &mesh);
    return mesh;
}

// Rows of stars cut into a globe. A 2:1 image wraps all the way around a point light.
gobo_cookie create_piercing(gobo_renderer *renderer)
{
    constexpr int WIDTH = 2048, HEIGHT = 1024, CELL = 64;
    const glm::vec3 amber(1, 0.5f, 0.15f), teal(0.1f, 0.65f, 0.7f);
    std::vector<glm::vec4> pixels;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            glm::vec2 place = glm::vec2(x % CELL, y % CELL) * (2.0f / CELL) - 1.0f;
            float rim = 0.6f + 0.2f * std::cos(5 * std::atan2(place.y, place.x));
            float hole = 1 - glm::smoothstep(rim - 0.05f, rim, glm::length(place));
            glm::vec3 glass = (x / CELL + y / CELL) % 2 ? amber : teal;
            pixels.emplace_back(glm::mix(amber * 0.08f, glass, hole), 1);
        }
    }
    gobo_image image = {WIDTH, HEIGHT, GOBO_PIXELS_RGBA32F, pixels.data()};
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = true;
    gobo_cookie cookie;
    gobo_create_cookie(renderer, &image, 1, &options, &cookie);
    return cookie;
}

gobo_draw place(gobo_mesh mesh, gobo_material material, glm::vec3 position, float scale)
{
    gobo_draw draw = gobo_default_draw(mesh, material);
    assign(draw.transform, glm::scale(glm::translate(glm::mat4(1), position), glm::vec3(scale)));
    return draw;
}

std::vector<gobo_draw> build_court(gobo_renderer *renderer)
{
    gobo_mesh plane, sphere, pillar = create_pillar(renderer);
    gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1, &plane);
    gobo_create_shape(renderer, GOBO_SHAPE_SPHERE, 1, &sphere);

    gobo_material stone, flame;
    gobo_material_desc desc = gobo_default_material_desc();
    assign(desc.color, glm::vec3(0.8f, 0.75f, 0.7f));
    desc.double_sided = true; // the dome is a sphere, seen from inside
    gobo_create_material(renderer, &desc, &stone);
    assign(desc.emissive, glm::vec3(6, 3, 1));
    gobo_create_material(renderer, &desc, &flame);

    std::vector<gobo_draw> draws = {place(plane, stone, glm::vec3(0), 10),
                                    place(sphere, stone, UP, 10),
                                    place(sphere, flame, LANTERN, 0.22f)};
    draws.back().cast_shadow = false; // the light is inside it
    for (int i = 0; i < 6; i++) {
        float angle = TURN * (static_cast<float>(i) + 2.5f) / 10;
        draws.push_back(place(pillar, stone, {3 * std::sin(angle), 0, 3 * std::cos(angle)}, 1));
    }
    return draws;
}

void play(GLFWwindow *window, gobo_renderer *renderer)
{
    std::vector<gobo_draw> draws = build_court(renderer);
    gobo_light lantern = gobo_default_light(GOBO_LIGHT_POINT);
    assign(lantern.position, LANTERN);
    lantern.cookie = create_piercing(renderer);
    lantern.intensity = 30;
    lantern.range = 20;
    lantern.shadow = true;

    for (; !glfwWindowShouldClose(window); glfwPollEvents()) {
        int width, height;
        glfwGetFramebufferSize(window, &width, &height);
        if (width == 0 || height == 0) { // minimised
            glfwWaitEvents();
            continue;
        }
        float turn = static_cast<float>(glfwGetTime()) / 8;
        assign(lantern.direction, glm::vec3(std::sin(turn), 0, std::cos(turn)));

        gobo_frame frame = gobo_default_frame(width, height);
        gobo_set_quality(&frame, GOBO_QUALITY_MEDIUM);
        float aspect = static_cast<float>(width) / static_cast<float>(height);
        assign(frame.view, glm::lookAt(glm::vec3(0.8f, 2.0f, 4.4f), 1.2f * UP, UP));
        assign(frame.projection, glm::infinitePerspective(1.0f, aspect, 0.1f));
        assign(frame.ambient, glm::vec3(0.008f, 0.012f, 0.03f));
        frame.lights = &lantern, frame.light_count = 1;
        frame.draws = draws.data(), frame.draw_count = draws.size();
        gobo_render(renderer, &frame);
        glfwSwapBuffers(window);
    }
}

} // namespace

int main()
{
    glfwSetErrorCallback([](int, const char *text) { std::fprintf(stderr, "GLFW: %s\n", text); });
    if (!glfwInit())
        return 1;
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE); // macOS needs it
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    int status = 1;
    if (GLFWwindow *window = glfwCreateWindow(960, 540, "GLFW host", nullptr, nullptr)) {
        glfwMakeContextCurrent(window);
        glfwSwapInterval(1);
        if (Renderer renderer = create_renderer()) { // destroyed while its context is current
            play(window, renderer.get());
            status = 0;
        }
    }
    glfwTerminate();
    return status;
}
