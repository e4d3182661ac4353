// Median frame time of Ogre-Next (clustered forward, no cookies) on a scene file, with no display.
// ../compare.py builds it. ./ogre PREFIX SCENE.json OUT.png, where Ogre is installed in PREFIX.
#include "peer.h"

#include <Compositor/OgreCompositorManager2.h>
#include <Ogre.h>
#include <OgreHlmsManager.h>
#include <OgreHlmsPbs.h>
#include <OgreHlmsPbsDatablock.h>
#include <OgreHlmsUnlit.h>
#include <OgreItem.h>
#include <OgreMesh2.h>
#include <OgreMeshManager2.h>
#include <OgreSubMesh2.h>
#include <OgreTextureGpuManager.h>
#include <Vao/OgreVaoManager.h>
#include <filesystem>
#include <unistd.h>
using namespace Ogre;

extern "C" void glFinish();

static Root *start_headless(const String &prefix)
{
    // The prefix has a libEGL of its own, which would not look for the system's drivers.
    setenv("__EGL_VENDOR_LIBRARY_DIRS", "/usr/share/glvnd/egl_vendor.d", false);
    (new LogManager)->createLog("", true, false, true);
    Root *root = new Root("", "", "");
    root->loadPlugin(prefix + "/lib/OGRE-Next/RenderSystem_GL3Plus.so", false, nullptr);
    root->setRenderSystem(root->getAvailableRenderers().at(0));
    root->getRenderSystem()->setConfigOption("Interface", "Headless EGL / PBuffer");
    root->initialise(false);
    root->createRenderWindow("", 16, 16, false);
    return root;
}

// An Hlms makes shaders from templates. Ogre's own package has none, and Gazebo's has them.
template <class Kind> static Kind *register_hlms(Root *root, const String &prefix)
{
    const String media = prefix + "/share/gz/gz-rendering8/ogre2/media/";
    auto open = [&](const String &folder) {
        return ArchiveManager::getSingleton().load(media + folder, "FileSystem", true);
    };
    String templates;
    StringVector folders;
    Kind::getDefaultPaths(templates, folders);
    ArchiveVec libraries;
    for (const String &folder : folders)
        if (std::filesystem::exists(media + folder))
            libraries.push_back(open(folder));
    Kind *hlms = OGRE_NEW Kind(open(templates), &libraries);
    hlms->setDebugOutputPath(false, false);
    root->getHlmsManager()->registerHlms(hlms);
    return hlms;
}

static void create_mesh(VaoManager *buffers, const char *name)
{
    Shape shape = make_shape(name);
    std::vector<uint16> indices(shape.indices.begin(), shape.indices.end());
    VertexBufferPacked *vertices = buffers->createVertexBuffer(
        {{VET_FLOAT3, VES_POSITION}, {VET_FLOAT3, VES_NORMAL}}, shape.vertices.size(), BT_IMMUTABLE,
        shape.vertices.data(), false);
    IndexBufferPacked *triangles = buffers->createIndexBuffer(
        IndexBufferPacked::IT_16BIT, indices.size(), BT_IMMUTABLE, indices.data(), false);
    MeshPtr mesh = MeshManager::getSingleton().createManual(name, "General");
    SubMesh *whole = mesh->createSubMesh();
    whole->mVao[VpNormal].push_back(
        buffers->createVertexArrayObject({vertices}, triangles, OT_TRIANGLE_LIST));
    whole->mVao[VpShadow] = whole->mVao[VpNormal];
    mesh->_setBounds(Aabb(Vector3::ZERO, Vector3(0.5f)), false);
    mesh->_setBoundingSphereRadius(sqrtf(0.75f));
}

// Equal materials share a datablock, so that Ogre can draw their objects together.
static HlmsDatablock *find_material(HlmsPbs *pbs, json_t *material)
{
    String name = json_dumps(material, JSON_SORT_KEYS);
    if (HlmsDatablock *known = pbs->getDatablock(name))
        return known;
    auto *block = static_cast<HlmsPbsDatablock *>(
        pbs->createDatablock(name, name, HlmsMacroblock(), HlmsBlendblock(), HlmsParamVec()));
    block->setWorkflow(HlmsPbsDatablock::MetallicWorkflow);
    block->setMetalness(0);
    block->setDiffuse(triple<Vector3>(material, "color"));
    block->setRoughness(1 - number(material, "gloss"));
    return block;
}

static SceneNode *place(SceneManager *scene, MovableObject *thing, json_t *description)
{
    SceneNode *node = scene->getRootSceneNode()->createChildSceneNode();
    node->setPosition(triple<Vector3>(description, "position"));
    node->attachObject(thing);
    return node;
}

// Ogre's falloff is 1 / (0.5 + d^2), faded linearly to the range, so lights are doubled to match.
static void add_light(SceneManager *scene, json_t *description)
{
    Light *light = scene->createLight();
    place(scene, light, description);
    light->setDiffuseColour(triple<ColourValue>(description, "color"));
    light->setSpecularColour(light->getDiffuseColour());
    light->setPowerScale(2 * number(description, "intensity"));
    light->setAttenuation(number(description, "range"), 0.5f, 0, 1);
    light->setCastShadows(false);
    light->setType(text(description, "type") == "spot" ? Light::LT_SPOTLIGHT : Light::LT_POINT);
    if (light->getType() == Light::LT_POINT)
        return;
    light->setDirection(triple<Vector3>(description, "direction").normalisedCopy());
    light->setSpotlightRange(Degree(2 * number(description, "inner_angle")),
                             Degree(2 * number(description, "outer_angle")), 2);
}

static SceneManager *create_scene(Root *root, HlmsPbs *pbs, json_t *file)
{
    SceneManager *scene = root->createSceneManager(ST_GENERIC, 1);
    // 32 x 24 x 24 cells of up to 64 lights, from 12 to 60 m: the depths of the hall's floor.
    scene->setForwardClustered(true, 32, 24, 24, 64, 0, 0, 12, 60);
    ColourValue ambient = triple<ColourValue>(file, "ambient") * float(M_PI);
    scene->setAmbientLight(ambient, ambient, Vector3::UNIT_Y);
    for (const char *name : SHAPE_NAMES)
        create_mesh(root->getRenderSystem()->getVaoManager(), name);
    size_t index;
    json_t *each;
    json_array_foreach(json_object_get(file, "objects"), index, each)
    {
        Item *item = scene->createItem(text(each, "shape"));
        item->setDatablock(find_material(pbs, json_object_get(each, "material")));
        place(scene, item, each)->setScale(triple<Vector3>(each, "scale"));
    }
    json_array_foreach(json_object_get(file, "lights"), index, each)
    {
        add_light(scene, each);
    }
    return scene;
}

static Camera *create_camera(SceneManager *scene, json_t *description)
{
    Camera *camera = scene->createCamera("camera");
    camera->setPosition(triple<Vector3>(description, "position"));
    camera->lookAt(triple<Vector3>(description, "target"));
    camera->setFOVy(Degree(number(description, "fov")));
    camera->setAspectRatio(float(WIDTH) / HEIGHT);
    camera->setNearClipDistance(number(description, "near"));
    camera->setFarClipDistance(number(description, "far"));
    return camera;
}

int main(int argc, char **argv)
{
    json_t *file = argc == 4 ? json_load_file(argv[2], 0, nullptr) : nullptr;
    if (!file) {
        fputs("usage: ogre PREFIX SCENE.json OUT.png\n", stderr);
        return 2;
    }
    Root *root = start_headless(argv[1]);
    register_hlms<HlmsUnlit>(root, argv[1]);
    SceneManager *scene = create_scene(root, register_hlms<HlmsPbs>(root, argv[1]), file);
    TextureGpu *target = root->getRenderSystem()->getTextureGpuManager()->createTexture(
        "target", GpuPageOutStrategy::Discard, TextureFlags::RenderToTexture, TextureTypes::Type2D);
    target->setResolution(WIDTH, HEIGHT);
    target->setPixelFormat(PFG_RGBA8_UNORM_SRGB);
    target->scheduleTransitionTo(GpuResidency::Resident);
    CompositorManager2 *compositor = root->getCompositorManager2();
    compositor->createBasicWorkspaceDef("view", ColourValue::Black);
    compositor->addWorkspace(scene, target, create_camera(scene, json_object_get(file, "camera")),
                             "view", true);
    time_frames([&](int) {
        root->renderOneFrame();
        glFinish();
    });
    target->writeContentsToFile(argv[3], 0, 0);
    _exit(0);
}
