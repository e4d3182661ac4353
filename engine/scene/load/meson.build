scene_sources += files(
  'assets.c',
  'exr.c',
  'fields.c',
  'images.c',
  'json.c',
  'paths.c',
  'place.c',
  'svg.c',
  'table.c',
  'webp.c',
)
if scene_has['openexr']
  scene_sources += files('openexr.cpp')
endif
