# glfw_host/ and raylib_game/ are built by CMake, against an installed gobo.
examples = {
  'first_light': executable('first_light', 'first_light.c', dependencies: [gobo_dep, sdl_dep, math_dep]),
  'own_shaders': executable('own_shaders', 'own_shaders.c', dependencies: [gobo_dep, tools_common_dep]),
  'stages': executable('stages', 'stages.c', dependencies: [gobo_dep, tools_common_dep]),
}
