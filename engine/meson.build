public_include = include_directories('include')
engine_include = include_directories('.', 'include')

math_dep = cc.find_library('m', required: false)
# Both are used as headers alone, so a game links neither.
header_folders = []
header_deps = {}
foreach name : ['cglm', 'stb']
  found = dependency(name, include_type: 'system')
  folder = found.get_variable(pkgconfig: 'includedir', internal: 'includedir', default_value: '/usr/include')
  header_folders += [folder, folder / name]
  header_deps += {name: found.partial_dependency(includes: true, compile_args: true)}
endforeach
cglm_dep = header_deps['cglm']
stb_dep = header_deps['stb']

core_sources = files('inner_views.c', 'lifetime.c', 'renderer.c')
core_sources += embedded_shaders
subdir('base')
subdir('image')
subdir('light')
subdir('gl')
subdir('resources')
subdir('frame')
subdir('bounce')
subdir('passes')
subdir('api')

strict_math = cc.get_supported_arguments('-fno-fast-math')
version_parts = meson.project_version().split('.')
install_static = get_option('default_library') != 'shared'
install_shared = get_option('default_library') != 'static'
# A DLL is compiled apart, since objects that export would also do so from a game's executable.
# Elsewhere a shared library is linked from the objects of the static one.
is_dll = host_machine.system() == 'windows'
shared_settings = {
  'c_args': is_dll ? strict_math + '-DGOBO_BUILDING_DLL' : strict_math,
  'link_args': is_dll ? cc.get_supported_link_arguments('-static-libgcc') : [], # no second DLL to ship
  'version': '.'.join(soversion, version_parts[1], version_parts[2]),
  'soversion': soversion,
  'install': true,
}

core_settings = {
  # Bad input is found by its NaNs and infinities, whatever a parent project's flags are.
  'c_args': strict_math,
  'include_directories': [engine_include, shader_include],
  'dependencies': [math_dep, cglm_dep, stb_dep],
  'gnu_symbol_visibility': 'hidden',
}
core_lib = static_library('gobo', base_sources, core_sources, kwargs: core_settings, install: install_static)
gobo_lib = core_lib
if install_shared
  gobo_lib = shared_library(
    'gobo',
    is_dll ? base_sources + core_sources : [],
    objects: is_dll ? [] : core_lib.extract_all_objects(recursive: false),
    kwargs: core_settings + shared_settings,
  )
endif
gobo_dep = declare_dependency(link_with: gobo_lib, include_directories: public_include)
meson.override_dependency('gobo', gobo_dep)
public_headers = files(
  'include/gobo/base.h',
  'include/gobo/draws.h',
  'include/gobo/frame.h',
  'include/gobo/gobo.h',
  'include/gobo/lights.h',
  'include/gobo/materials.h',
  'include/gobo/meshes.h',
  'include/gobo/profile.h',
  'include/gobo/renderer.h',
)
install_headers(public_headers, subdir: 'gobo')

# Spelt out, since Meson would list cglm and stb, which a game does not need.
pkgconfig = import('pkgconfig')
pkgconfig.generate(
  name: 'gobo',
  description: 'Deferred lighting with cookie lights for OpenGL games',
  libraries: ['-L${libdir}', '-lgobo', install_shared ? [] : math_dep],
  libraries_private: math_dep,
)

# For tests and benchmarks of what the library does not export.
gobo_internal_dep = declare_dependency(
  link_with: core_lib,
  sources: core_loader, # the library's own headers include it, so it must be generated first
  include_directories: [engine_include, shader_include],
  dependencies: [math_dep, cglm_dep, stb_dep],
)

if with_scene
  subdir('scene')
endif
subdir('cmake')
