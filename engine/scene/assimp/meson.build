scene_sources += files(
  'fbx_check.c',
  'importer.c',
  'materials.c',
  'meshes.c',
  'obj_fbx.c',
  'obj_text.c',
  'sources.c',
)
