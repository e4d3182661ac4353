scene_sources += files(
  'geometry.c',
  'model.c',
  'rig.c',
  'transform.c',
  'wires.c',
)
