/* Preloaded into an example, so that the examples hold no test code. It sets their clock, saves
 * the frames at 0 s and 1 s as frame0.ppm and frame1.ppm, and then closes their window. */
#include <GLFW/glfw3.h>
#include <SDL2/SDL.h>
#include <stdio.h>
#include <stdlib.h>

enum { FRAMES = 2, WIDTH = 960, HEIGHT = 540 };

static int frames_shown;

static void save_frame(void)
{
    static unsigned char pixels[HEIGHT][WIDTH][3];
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    GLenum error = glGetError();
    char path[32];
    snprintf(path, sizeof path, "frame%d.ppm", frames_shown++);
    FILE *file = fopen(path, "wb");
    if (error || !file) {
        fprintf(stderr, "cannot save %s; the GL error is 0x%x\n", path, error);
        exit(EXIT_FAILURE);
    }
    fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT);
    for (int row = HEIGHT - 1; row >= 0; row--)
        fwrite(pixels[row], sizeof pixels[row], 1, file);
    fclose(file);
}

Uint32 SDL_GetTicks(void)
{
    return 1000 * (Uint32)frames_shown;
}

void SDL_GL_SwapWindow(SDL_Window *window)
{
    (void)window;
    save_frame();
    if (frames_shown == FRAMES)
        SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
}

double glfwGetTime(void)
{
    return frames_shown;
}

void glfwSwapBuffers(GLFWwindow *window)
{
    save_frame();
    glfwSetWindowShouldClose(window, frames_shown == FRAMES);
}
