// Median frame time of Debian's Filament (froxel lighting, no cookies) on a scene file.
// ../compare.py builds it. xvfb-run -a ./filament SCENE.json lit.filamat [OUT.png]
#include "peer.h"

#include <backend/PixelBufferDescriptor.h>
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
#include <map>
#include <math/mat3.h>
#include <stb/stb_image_write.h>
#include <unistd.h>
#include <utils/EntityManager.h>
using namespace filament;
using namespace filament::math;

struct Vertex {
    float3 position;
    quatf frame;
};
static std::vector<Vertex> vertices;
static std::vector<uint32_t> indices;

// Gives where its indices start, and how many there are.
static std::pair<size_t, size_t> add_shape(const Shape &shape)
{
    size_t first = indices.size();
    for (uint32_t index : shape.indices)
        indices.push_back(vertices.size() + index);
    for (const auto &[p, normal] : shape.vertices) {
        float3 n{normal[0], normal[1], normal[2]};
        float3 t = normalize(cross(std::abs(n.y) < 0.99f ? float3{0, 1, 0} : float3{1, 0, 0}, n));
        vertices.push_back({{p[0], p[1], p[2]}, mat3f::packTangentFrame(mat3f{t, cross(n, t), n})});
    }
    return {first, shape.indices.size()};
}

int main(int argc, char **argv)
{
    json_t *file = json_load_file(argv[1], 0, nullptr), *o;
    size_t k;
    Engine *engine = Engine::create(Engine::Backend::OPENGL);
    SwapChain *chain = engine->createSwapChain(WIDTH, HEIGHT);
    Renderer *renderer = engine->createRenderer();
    Scene *scene = engine->createScene();
    View *view = engine->createView();
    auto &entities = utils::EntityManager::get();
    Camera *camera = engine->createCamera(entities.create());
    o = json_object_get(file, "camera");
    camera->setProjection(number(o, "fov"), double(WIDTH) / HEIGHT, number(o, "near"),
                          number(o, "far"));
    camera->lookAt(triple<float3>(o, "position"), triple<float3>(o, "target"), {0, 1, 0});
    camera->setExposure(1.0f);
    view->setCamera(camera), view->setScene(scene), view->setViewport({0, 0, WIDTH, HEIGHT});
    view->setShadowingEnabled(false), view->setPostProcessingEnabled(false),
        view->setDynamicLightingOptions(5, 70);

    std::map<std::string, std::pair<size_t, size_t>> shapes;
    for (const char *name : SHAPE_NAMES)
        shapes[name] = add_shape(make_shape(name));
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
        auto [first, count] = shapes.at(text(o, "shape"));
        auto *instance = material->createInstance();
        instance->setParameter("color", triple<float3>(json_object_get(o, "material"), "color"));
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
                                mat4f::translation(triple<float3>(o, "position")) *
                                    mat4f::scaling(triple<float3>(o, "scale")));
        scene->addEntity(entity);
    }
    json_array_foreach(json_object_get(file, "lights"), k, o)
    {
        bool spot = text(o, "type") == "spot";
        LightManager::Builder light(spot ? LightManager::Type::SPOT : LightManager::Type::POINT);
        light.position(triple<float3>(o, "position"))
            .color(triple<float3>(o, "color"))
            .intensityCandela(number(o, "intensity"))
            .falloff(number(o, "range"));
        if (spot)
            light.direction(normalize(triple<float3>(o, "direction")))
                .spotLightCone(number(o, "inner_angle") * M_PI / 180,
                               number(o, "outer_angle") * M_PI / 180);
        auto entity = entities.create();
        light.build(*engine, entity);
        scene->addEntity(entity);
    }

    static uint8_t pixels[WIDTH * HEIGHT * 4];
    time_frames([&](int frame) {
        while (!renderer->beginFrame(chain))
            continue;
        renderer->render(view);
        // Reading one pixel makes it finish the frame.
        bool pictured = frame == WARM_UP_FRAMES - 1;
        uint32_t w = pictured ? WIDTH : 1, h = pictured ? HEIGHT : 1;
        renderer->readPixels(0, 0, w, h,
                             {pictured ? pixels : new uint8_t[4], w *h * 4,
                              backend::PixelDataFormat::RGBA, backend::PixelDataType::UBYTE});
        renderer->endFrame();
        engine->flushAndWait();
    });
    if (argc > 3)
        stbi_write_png(argv[3], WIDTH, HEIGHT, 4, pixels, 0);
    _exit(0);
}
