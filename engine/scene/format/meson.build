scene_sources += files(
  'actors.c',
  'lights.c',
  'materials.c',
  'models.c',
  'objects.c',
  'placed_models.c',
  'scene_file.c',
  'stage.c',
)
