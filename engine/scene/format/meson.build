scene_sources += files(
  'lights.c',
  'materials.c',
  'models.c',
  'objects.c',
  'scene_file.c',
  'stage.c',
)
