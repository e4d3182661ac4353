scene_deps = [
  dependency('jansson', version: '>=2.11', include_type: 'system'),
  dependency('assimp', version: '>=5.1', include_type: 'system'),
  cglm_dep,
  math_dep,
]
# What a static gobo-scene needs beside it: by pkg-config's name, or where there is none, the library.
scene_modules = ['jansson', 'assimp']
scene_libraries = []

# Draco's and OpenEXR's interfaces are C++, and the only reason for that compiler.
in_cpp = {}
foreach name : ['draco', 'openexr']
  in_cpp += {
    name: get_option(name).require(
      get_option(name).allowed() and add_languages('cpp', native: false, required: false),
      error_message: name + ' needs a C++ compiler',
    ),
  }
endforeach
decoders = {
  'webp': dependency('libwebp', required: get_option('webp'), include_type: 'system'),
  'meshoptimizer': cc.find_library('meshoptimizer', has_headers: 'meshoptimizer.h', required: get_option('meshoptimizer')),
  'draco': dependency('draco', method: 'pkg-config', required: in_cpp['draco'], include_type: 'system'),
  'svg': dependency('librsvg-2.0', version: '>=2.52', required: get_option('svg'), include_type: 'system'),
  'openexr': dependency('OpenEXR', version: '>=3.0', method: 'pkg-config', required: in_cpp['openexr'], include_type: 'system'),
  'utf8proc': dependency('libutf8proc', required: get_option('utf8proc'), include_type: 'system'),
}
scene_has = {}
scene_defines = []
foreach name, decoder : decoders
  scene_has += {name: decoder.found()}
  scene_defines += '-DHAVE_@0@=@1@'.format(name.to_upper(), decoder.found().to_int())
  if decoder.found() and name == 'meshoptimizer'
    scene_libraries += '-lmeshoptimizer'
  elif decoder.found()
    scene_modules += decoder.name()
  endif
endforeach
if scene_has['draco'] or scene_has['openexr']
  scene_libraries += host_machine.system() == 'darwin' ? '-lc++' : '-lstdc++'
endif
scene_decoders_dep = declare_dependency(compile_args: scene_defines)
scene_deps += scene_decoders_dep
foreach name, decoder : decoders
  scene_deps += decoder
endforeach

# Each uses only those before it, and gltf and assimp not each other.
scene_sources = []
subdir('load')
subdir('model')
subdir('gltf')
subdir('assimp')
subdir('format')
scene_sources += files('bare_model.c', 'metering.c', 'model_shadows.c', 'nodes.c', 'scene.c', 'studio.c')
# Of the core's own, which its shared library does not export.
borrowed_sources = base_sources + ies_file_sources + texel_sources

scene_settings = {
  'include_directories': engine_include,
  'dependencies': [gobo_dep, scene_deps],
  'gnu_symbol_visibility': 'inlineshidden',
}
gobo_scene_lib = static_library('gobo-scene', scene_sources, kwargs: scene_settings, install: install_static)
if install_shared
  exports = is_dll ? [] : cc.get_supported_link_arguments('-Wl,--version-script=' + meson.current_source_dir() / 'exports.map')
  gobo_scene_lib = shared_library(
    'gobo-scene',
    is_dll ? scene_sources : [],
    objects: [
      core_lib.extract_objects(borrowed_sources),
      is_dll ? [] : gobo_scene_lib.extract_all_objects(recursive: false),
    ],
    install_rpath: own_folder,
    kwargs: scene_settings + shared_settings + {'link_args': [shared_settings['link_args'], exports]},
  )
endif
gobo_scene_dep = declare_dependency(link_with: gobo_scene_lib, dependencies: gobo_dep)
meson.override_dependency('gobo-scene', gobo_scene_dep)
install_headers('../include/gobo/scene.h', subdir: 'gobo')

pkgconfig.generate(
  name: 'gobo-scene',
  description: 'Scene files and models for gobo',
  libraries: ['-L${libdir}', '-lgobo-scene', install_shared ? [] : scene_libraries],
  libraries_private: scene_libraries,
  requires: ['gobo = ' + meson.project_version(), install_shared ? [] : scene_modules],
  requires_private: scene_modules,
)
