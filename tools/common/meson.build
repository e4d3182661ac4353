sdl_dep = dependency('sdl2', include_type: 'system')

# A loader of the host's own, as a game would have. The library keeps its loader to itself.
host_gl_header = custom_target(
  'host-gl',
  output: 'host_gl.h',
  command: [generate_loader, '@OUTPUT@', 'GL_KHR_debug,GL_ARB_clip_control'],
)
host_gl_dep = declare_dependency(
  link_with: static_library('host-gl', 'host_gl.c', host_gl_header),
  sources: host_gl_header,
  include_directories: include_directories('.'),
)

tools_common_lib = static_library(
  'tools-common',
  files('canvas.c', 'console.c', 'context.c', 'output_file.c', 'overrides.c', 'picture.c', 'program.c'),
  include_directories: [public_include, include_directories('..')],
  dependencies: [host_gl_dep, sdl_dep, stb_dep, math_dep],
)
tools_common_dep = declare_dependency(
  link_with: tools_common_lib,
  include_directories: [public_include, include_directories('..')],
  dependencies: [host_gl_dep, sdl_dep, math_dep],
)
