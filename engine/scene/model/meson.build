scene_sources += files(
  'geometry.c',
  'model.c',
  'transform.c',
  'wires.c',
)
