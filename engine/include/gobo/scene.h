/* gobo-scene: scene files and models, loaded into a renderer. Optional: the core needs none of it.
 * It allocates and logs through the renderer's hooks; the libraries that it uses have their own
 * heap. */
#ifndef GOBO_SCENE_H
#define GOBO_SCENE_H

#include "gobo.h"

#ifdef __cplusplus
extern "C" {
#endif

#define GOBO_MAX_SCENE_BYTES 67108864    /* 64 MiB. A model's files: GOBO_MAX_FILE_BYTES each */
#define GOBO_MAX_SCENE_LIGHTS 1000000    /* those of its models included */
#define GOBO_MAX_SCENE_DRAWS 1000000     /* shapes, and each placed mesh of each model */
#define GOBO_MAX_MODEL_VERTICES 30000000 /* and as many triangles */
#define GOBO_MAX_MODEL_DEPTH 256         /* nodes inside nodes */

typedef struct gobo_scene gobo_scene;

typedef struct gobo_scene_info {
    bool bare_model;                    /* a model, not a scene file */
    bool default_lights;                /* a bare model with no lights, which was given some */
    float bounds_min[3], bounds_max[3]; /* of all objects; zero when there are none */
    gobo_camera camera;                 /* the file's, or one that frames the objects */
    size_t triangles;
    const char *const *files; /* all that was read, for reloading; lives as long as the scene */
    size_t file_count;
    bool measured_exposure; /* the frame's exposure came from gobo_measure_exposure() */
    size_t actor_count;
    size_t camera_count; /* that a bare model has to choose from */
    size_t node_count;   /* of all its glTF models, wherever they are placed */
} gobo_scene_info;

/* How a bare model is shown. All are false, 0 or NULL; a scene file says such things itself. */
typedef struct gobo_scene_options {
    /* Measures exposure, if the model has lights in real units, as glTF's are. */
    bool auto_exposure;
    bool studio_sky;    /* a model with no lights gets a hidden sky, and reflections */
    bool light_shadows; /* the model's own lights cast shadows, unless that leaves it dark */
    bool lines;         /* glTF's lines and points are drawn, as thin solids */
    /* The animation that poses the model: a name, or an index in digits. The model is framed to fit
     * the whole of that animation. */
    const char *animation;
    double time; /* seconds into that animation */
    /* A name or an index too. NULL is the model's first camera, and "none" is one that frames the
     * model. */
    const char *camera;
    bool srgb_colors; /* an OBJ's or FBX's colours are sRGB, as Kenney's and Cinema 4D's are */
} gobo_scene_options;

GOBO_API gobo_scene_options gobo_default_scene_options(void); /* NULL options mean these */

/* A scene file (.json), or a bare glTF, GLB, VRM, OBJ or FBX model. */
GOBO_API gobo_result gobo_load_scene(gobo_renderer *renderer, const char *path, gobo_scene **scene);
GOBO_API gobo_result gobo_load_scene_with(gobo_renderer *renderer, const char *path,
                                          const gobo_scene_options *options, gobo_scene **scene);
/* Destroys its resources too, so call it before gobo_destroy_renderer(). NULL is fine. */
GOBO_API void gobo_destroy_scene(gobo_scene *scene);
/* Gives a frame that is ready for gobo_render(). Its lights and draws point into the scene: copy
 * them to change them. */
GOBO_API gobo_frame gobo_get_scene_frame(const gobo_scene *scene, int width, int height);
GOBO_API gobo_scene_info gobo_get_scene_info(const gobo_scene *scene);

typedef struct gobo_animation {
    const char *name; /* "" when it has none; lives as long as the scene */
    float duration;   /* seconds */
} gobo_animation;

#define GOBO_NO_ANIMATION (-1)

/* A glTF model that has animations, as placed in a scene. */
typedef struct gobo_actor {
    const gobo_animation *animations;
    int animation_count;
    int animation; /* the one that poses it, or GOBO_NO_ANIMATION */
    double time;
    size_t first_draw, draw_count; /* of the scene's frame */
    size_t first_light, light_count;
    bool loop;     /* true. False stops `time` at the animation's last key */
    size_t object; /* its place in the scene file's "objects"; 0 in a bare model */
} gobo_actor;

GOBO_API gobo_result gobo_get_actor(const gobo_scene *scene, size_t index, gobo_actor *actor);
/* Moves the actor's draws and lights in place. It moves a bare model's camera too: get the frame
 * again to see that. These three calls allocate nothing, and make no GL call. */
GOBO_API gobo_result gobo_pose_actor(gobo_scene *scene, size_t index, int animation, double time);
GOBO_API gobo_result gobo_advance_scene(gobo_scene *scene, double seconds); /* every actor's time */
GOBO_API gobo_result gobo_set_actor_loop(gobo_scene *scene, size_t index, bool loop);

#define GOBO_NO_NODE SIZE_MAX

/* A node or a joint of a glTF model, as placed in a scene. The model need have no animations. */
typedef struct gobo_node {
    const char *name;              /* "" when it has none; lives as long as the scene */
    size_t object;                 /* as in gobo_actor */
    size_t parent;                 /* or GOBO_NO_NODE */
    float transform[16];           /* to the world, as it is posed now, with its scale */
    bool hidden;                   /* itself, or by a node above it */
    size_t first_draw, draw_count; /* of the scene's frame: its own, and not its children's */
    size_t first_light, light_count;
} gobo_node;

/* Gives a node's index, below gobo_scene_info.node_count. When the object has no node of that name,
 * or more than one, this fails and gives GOBO_NO_NODE. None of these three makes a GL call. */
GOBO_API gobo_result gobo_find_node(const gobo_scene *scene, size_t object, const char *name,
                                    size_t *index);
GOBO_API gobo_result gobo_get_node(const gobo_scene *scene, size_t index, gobo_node *node);
/* Hides or shows a node, with the meshes and lights that hang from it. They keep their places in
 * the frame, as hidden draws and lights of no intensity. Only the first call for each object
 * allocates. */
GOBO_API gobo_result gobo_set_node_hidden(gobo_scene *scene, size_t index, bool hidden);

/* As gobo_load_image(), for every format that a scene may name: WebP, SVG and OpenEXR too.
 * OpenEXR's colours are divided by alpha, as a gobo_image asks. A sky ignores alpha, so multiply
 * them by it again before gobo_create_sky(). */
GOBO_API gobo_result gobo_load_scene_image(const gobo_hooks *hooks, const char *path,
                                           gobo_image *image);

#ifdef __cplusplus
}
#endif

#endif
