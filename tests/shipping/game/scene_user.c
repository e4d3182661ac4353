/* Links all that gobo-scene needs, and exits with 0 when a call reaches it. */
#include <gobo/scene.h>

int main(void)
{
    gobo_scene *scene;
    return gobo_load_scene(NULL, "level.json", &scene) != GOBO_ERROR_ARGUMENT;
}
