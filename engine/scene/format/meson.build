scene_sources += files(
  'actors.c',
  'air.c',
  'lights.c',
  'materials.c',
  'models.c',
  'objects.c',
  'optics.c',
  'placed_models.c',
  'probes.c',
  'scene_file.c',
  'stage.c',
)
