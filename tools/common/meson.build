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

tools_include = [public_include, include_directories('..')]
# What needs no SDL, and so builds for a browser and with bare Windows.
portable_dep = declare_dependency(
  link_with: static_library(
    'tools-portable',
    files('canvas.c', 'console.c', 'host_gl_load.c', 'program.c'),
    include_directories: tools_include,
    dependencies: host_gl_dep,
  ),
  include_directories: tools_include,
  dependencies: [host_gl_dep, math_dep],
)

if with_tools or with_demo or with_tests
  sdl_dep = dependency('sdl2', include_type: 'system')
  tools_common_dep = declare_dependency(
    link_with: static_library(
      'tools-common',
      files('bounce_cache.c', 'context.c', 'dearest_lights.c', 'output_file.c', 'overrides.c', 'picture.c', 'thread_pool.c'),
      dependencies: [portable_dep, sdl_dep, stb_dep],
    ),
    dependencies: [portable_dep, sdl_dep],
  )
endif
