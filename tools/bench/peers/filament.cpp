// Median frame time of Debian's Filament (froxel lighting, no cookies) on a scene file.
// ../compare.py builds it. xvfb-run -a ./filament SCENE.json lit.filamat [OUT.png]
#include <algorithm>
#include <backend/PixelBufferDescriptor.h>
#include <chrono>
#include <cstring>
#include <filament/Camera.h>
#include <filament/Engine.h>
#include <filament/IndexBuffer.h>
#include <filament/LightManager.h>
#include <filament/Material.h>
#include <filament/RenderableManager.h>
#include <filament/Renderer.h>
#include <filament/Scene.h>
#include <filament/TransformManager.h>
#include <filament/VertexBuffer.h>
#include <filament/View.h>
#include <filament/Viewport.h>
#include <fstream>
#include <jansson.h>
#include <math/mat3.h>
#include <stb/stb_image_write.h>
#include <unistd.h>
#include <utils/EntityManager.h>
#include <vector>
using namespace filament;
using namespace filament::math;

struct Vertex {
    float3 position;
    quatf frame;
};
static std::vector<Vertex> vertices;
static std::vector<uint32_t> indices;

static void vertex(float3 p, float3 n)
{
    float3 t = normalize(cross(std::abs(n.y) < 0.99f ? float3{0, 1, 0} : float3{1, 0, 0}, n));
    vertices.push_back({p, mat3f::packTangentFrame(mat3f{t, cross(n, t), n})});
}
static void face(int axis, float sign, float offset)
{
    uint32_t base = vertices.size();
    for (int k = 0; k < 4; k++) {
        float3 p, n{0};
        n[axis] = sign, p[axis] = sign * offset;
        p[(axis + 1) % 3] = (k == 1 || k == 2 ? 0.5f : -0.5f) * sign,
                       p[(axis + 2) % 3] = k > 1 ? 0.5f : -0.5f;
        vertex(p, n);
    }
    for (int k : {0, 1, 2, 0, 2, 3})
        indices.push_back(base + k);
}
static void sphere()
{
    uint32_t base = vertices.size();
    for (int j = 0; j <= 16; j++)
        for (int i = 0; i <= 32; i++) {
            float a = M_PI * i / 16, t = M_PI * j / 16;
            float3 n{sinf(t) * cosf(a), cosf(t), sinf(t) * sinf(a)};
            vertex(n * 0.5f, n);
            if (i < 32 && j < 16)
                for (int k : {0, 1, 33, 1, 34, 33})
                    indices.push_back(base + j * 33 + i + k);
        }
}
static float number(json_t *o, const char *key)
{
    return json_number_value(json_object_get(o, key));
}
static float3 triple(json_t *o, const char *key)
{
    float3 v;
    for (int i = 0; i < 3; i++)
        v[i] = json_number_value(json_array_get(json_object_get(o, key), i));
    return v;
}

int main(int argc, char **argv)
{
    const uint32_t width = 1280, height = 720;
    json_t *file = json_load_file(argv[1], 0, nullptr), *o;
    size_t k;
    Engine *engine = Engine::create(Engine::Backend::OPENGL);
    SwapChain *chain = engine->createSwapChain(width, height);
    Renderer *renderer = engine->createRenderer();
    Scene *scene = engine->createScene();
    View *view = engine->createView();
    auto &entities = utils::EntityManager::get();
    Camera *camera = engine->createCamera(entities.create());
    o = json_object_get(file, "camera");
    camera->setProjection(number(o, "fov"), double(width) / height, number(o, "near"),
                          number(o, "far"));
    camera->lookAt(triple(o, "position"), triple(o, "target"), {0, 1, 0});
    camera->setExposure(1.0f);
    view->setCamera(camera), view->setScene(scene), view->setViewport({0, 0, width, height});
    view->setShadowingEnabled(false), view->setPostProcessingEnabled(false),
        view->setDynamicLightingOptions(5, 70);

    face(1, 1, 0);
    for (int i = 0; i < 6; i++)
        face(i / 2, i % 2 ? 1 : -1, 0.5f);
    sphere();
    auto *vb = VertexBuffer::Builder()
                   .vertexCount(vertices.size())
                   .bufferCount(1)
                   .attribute(POSITION, 0, VertexBuffer::AttributeType::FLOAT3, 0, sizeof(Vertex))
                   .attribute(TANGENTS, 0, VertexBuffer::AttributeType::FLOAT4,
                              offsetof(Vertex, frame), sizeof(Vertex))
                   .build(*engine);
    vb->setBufferAt(*engine, 0, {vertices.data(), vertices.size() * sizeof(Vertex)});
    auto *ib = IndexBuffer::Builder()
                   .indexCount(indices.size())
                   .bufferType(IndexBuffer::IndexType::UINT)
                   .build(*engine);
    ib->setBuffer(*engine, {indices.data(), indices.size() * 4});
    std::ifstream in(argv[2], std::ios::binary);
    std::vector<char> package(std::istreambuf_iterator<char>(in), {});
    Material *material = Material::Builder().package(package.data(), package.size()).build(*engine);
    json_array_foreach(json_object_get(file, "objects"), k, o)
    {
        char shape = *json_string_value(json_object_get(o, "shape"));
        size_t first = shape == 'p'   ? 0
                       : shape == 'b' ? 6
                                      : 42,
               count = shape == 'p'   ? 6
                       : shape == 'b' ? 36
                                      : indices.size() - 42;
        auto *instance = material->createInstance();
        instance->setParameter("color", triple(json_object_get(o, "material"), "color"));
        instance->setParameter("roughness", 1 - number(json_object_get(o, "material"), "gloss"));
        auto entity = entities.create();
        RenderableManager::Builder(1)
            .boundingBox({{0, 0, 0}, {0.5, 0.5, 0.5}})
            .material(0, instance)
            .receiveShadows(false)
            .geometry(0, RenderableManager::PrimitiveType::TRIANGLES, vb, ib, first, count)
            .build(*engine, entity);
        auto &transforms = engine->getTransformManager();
        transforms.setTransform(transforms.getInstance(entity),
                                mat4f::translation(triple(o, "position")) *
                                    mat4f::scaling(triple(o, "scale")));
        scene->addEntity(entity);
    }
    json_array_foreach(json_object_get(file, "lights"), k, o)
    {
        bool spot = !strcmp(json_string_value(json_object_get(o, "type")), "spot");
        LightManager::Builder light(spot ? LightManager::Type::SPOT : LightManager::Type::POINT);
        light.position(triple(o, "position"))
            .color(triple(o, "color"))
            .intensityCandela(number(o, "intensity"))
            .falloff(number(o, "range"));
        if (spot)
            light.direction(normalize(triple(o, "direction")))
                .spotLightCone(number(o, "inner_angle") * M_PI / 180,
                               number(o, "outer_angle") * M_PI / 180);
        auto entity = entities.create();
        light.build(*engine, entity);
        scene->addEntity(entity);
    }

    static uint8_t pixels[width * height * 4];
    std::vector<double> times;
    while (times.size() < 9) {
        auto start = std::chrono::steady_clock::now();
        if (!renderer->beginFrame(chain))
            continue;
        renderer->render(view);
        uint32_t w = times.size() == 3 ? width : 1, h = times.size() == 3 ? height : 1;
        renderer->readPixels(0, 0, w, h,
                             {w > 1 ? pixels : new uint8_t[4], w *h * 4,
                              backend::PixelDataFormat::RGBA, backend::PixelDataType::UBYTE});
        renderer->endFrame();
        engine->flushAndWait();
        times.push_back(
            std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
                .count());
    }
    std::sort(times.begin() + 4, times.end());
    printf("{\"frame_ms\": %.1f}\n", times[6]);
    if (argc > 3)
        stbi_write_png(argv[3], width, height, 4, pixels, 0);
    fflush(stdout);
    _exit(0);
}
