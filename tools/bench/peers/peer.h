// What the native peers share: a scene file's values, its three shapes, and the timing of frames.
#pragma once
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <jansson.h>
#include <string>
#include <vector>

constexpr unsigned WIDTH = 1280, HEIGHT = 720;

inline float number(json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

inline std::string text(json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

template <class Vector> Vector triple(json_t *object, const char *key)
{
    json_t *list = json_object_get(object, key);
    auto at = [&](int i) { return float(json_number_value(json_array_get(list, i))); };
    return Vector(at(0), at(1), at(2));
}

struct Shape {
    struct Vertex {
        std::array<float, 3> position, normal;
    };
    std::vector<Vertex> vertices;
    std::vector<uint32_t> indices;
};

inline void add_face(Shape &shape, int axis, float sign, float offset)
{
    for (uint32_t corner : {0, 1, 2, 0, 2, 3})
        shape.indices.push_back(shape.vertices.size() + corner);
    for (int corner = 0; corner < 4; corner++) {
        Shape::Vertex vertex = {};
        vertex.normal[axis] = sign;
        vertex.position[axis] = sign * offset;
        vertex.position[(axis + 1) % 3] = (corner == 1 || corner == 2 ? 0.5f : -0.5f) * sign;
        vertex.position[(axis + 2) % 3] = corner > 1 ? 0.5f : -0.5f;
        shape.vertices.push_back(vertex);
    }
}

inline void add_sphere(Shape &shape)
{
    const int rings = 16, sectors = 32, row = sectors + 1;
    for (int ring = 0; ring <= rings; ring++)
        for (int sector = 0; sector <= sectors; sector++) {
            float around = 2 * M_PI * sector / sectors, down = M_PI * ring / rings;
            float x = sinf(down) * cosf(around), y = cosf(down), z = sinf(down) * sinf(around);
            shape.vertices.push_back({{x / 2, y / 2, z / 2}, {x, y, z}});
            if (sector < sectors && ring < rings)
                for (int corner : {0, 1, row, 1, row + 1, row})
                    shape.indices.push_back(ring * row + sector + corner);
        }
}

constexpr const char *SHAPE_NAMES[] = {"plane", "box", "sphere"};

inline Shape make_shape(const std::string &name)
{
    Shape shape;
    if (name == "plane")
        add_face(shape, 1, 1, 0);
    else if (name == "sphere")
        add_sphere(shape);
    else
        for (int face = 0; face < 6; face++)
            add_face(shape, face / 2, face % 2 ? 1 : -1, 0.5f);
    return shape;
}

constexpr int WARM_UP_FRAMES = 4, TIMED_FRAMES = 5;

// Prints the median as JSON. `draw` takes the frame's number, and returns once the frame is drawn.
template <class Draw> void time_frames(Draw draw)
{
    using Clock = std::chrono::steady_clock;
    std::vector<double> times;
    for (int frame = 0; frame < WARM_UP_FRAMES + TIMED_FRAMES; frame++) {
        auto start = Clock::now();
        draw(frame);
        if (frame >= WARM_UP_FRAMES)
            times.push_back(
                std::chrono::duration<double, std::milli>(Clock::now() - start).count());
    }
    std::sort(times.begin(), times.end());
    printf("{\"frame_ms\": %.2f}\n", times[TIMED_FRAMES / 2]);
    fflush(stdout);
}
