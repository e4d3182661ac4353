core_sources += files(
  'beams.c',
  'forward.c',
  'gbuffer.c',
  'light_culling.c',
  'lighting.c',
  'objects.c',
  'output.c',
  'pipeline.c',
  'shadows.c',
  'sky.c',
  'volumes.c',
)
