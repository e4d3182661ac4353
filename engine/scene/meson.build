scene_deps = [
  dependency('jansson', version: '>=2.11', include_type: 'system'),
  dependency('assimp', version: '>=5.1', include_type: 'system'),
  cglm_dep,
  math_dep,
]
scene_sources = files(
  'assets.c',
  'fbx_check.c',
  'fields.c',
  'gltf.c',
  'gltf_accessor.c',
  'gltf_buffer.c',
  'gltf_material.c',
  'gltf_node.c',
  'gltf_surface.c',
  'importer.c',
  'importer_mesh.c',
  'model.c',
  'obj_fbx.c',
  'obj_fbx_material.c',
  'paths.c',
  'place.c',
  'read_light.c',
  'read_material.c',
  'read_object.c',
  'scene.c',
  'scene_file.c',
  'stage.c',
  'table.c',
)

scene_settings = {
  'include_directories': engine_include,
  'dependencies': [gobo_dep, scene_deps],
  'gnu_symbol_visibility': 'hidden',
}
gobo_scene_lib = static_library('gobo-scene', scene_sources, kwargs: scene_settings, install: install_static)
if install_shared
  gobo_scene_lib = shared_library(
    'gobo-scene',
    is_dll ? scene_sources : [],
    objects: [
      core_lib.extract_objects(base_sources),
      is_dll ? [] : gobo_scene_lib.extract_all_objects(recursive: false),
    ],
    install_rpath: own_folder,
    kwargs: scene_settings + shared_settings,
  )
endif
gobo_scene_dep = declare_dependency(link_with: gobo_scene_lib, dependencies: gobo_dep)
meson.override_dependency('gobo-scene', gobo_scene_dep)
install_headers('../include/gobo/scene.h', subdir: 'gobo')

pkgconfig.generate(
  name: 'gobo-scene',
  description: 'Scene files and models for gobo',
  libraries: ['-L${libdir}', '-lgobo-scene'],
  requires: ['gobo = ' + meson.project_version(), install_shared ? [] : ['jansson', 'assimp']],
  requires_private: ['jansson', 'assimp'],
)
