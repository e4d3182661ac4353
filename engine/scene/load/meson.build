scene_sources += files(
  'assets.c',
  'fields.c',
  'images.c',
  'json.c',
  'paths.c',
  'place.c',
  'table.c',
)
