public_include = include_directories('include')
engine_include = include_directories('.', 'include')

math_dep = cc.find_library('m', required: false)
# Both are used as headers alone, so a game links neither.
cglm_dep = dependency('cglm', include_type: 'system').partial_dependency(includes: true, compile_args: true)
stb_dep = dependency('stb', include_type: 'system').partial_dependency(includes: true, compile_args: true)

core_sources = files('base/clock.c', 'base/sort.c', 'compile.c', 'lifetime.c', 'queries.c', 'renderer.c')
core_sources += embedded_shaders
subdir('base')
subdir('image')
subdir('light')
subdir('gl')
subdir('resources')
subdir('frame')
subdir('passes')

core_lib = static_library(
  'gobo-core',
  base_sources + core_sources,
  include_directories: [engine_include, shader_include],
  dependencies: [math_dep, cglm_dep, stb_dep],
  gnu_symbol_visibility: 'hidden',
)
gobo_lib = library('gobo', objects: core_lib.extract_all_objects(recursive: true), dependencies: math_dep)
gobo_dep = declare_dependency(link_with: gobo_lib, include_directories: public_include)

# For tests and benchmarks of what the library does not export.
gobo_internal_dep = declare_dependency(
  link_with: core_lib,
  include_directories: engine_include,
  dependencies: [math_dep, cglm_dep, stb_dep],
)

if get_option('scene').disable_auto_if(meson.is_subproject()).allowed()
  subdir('scene')
endif
