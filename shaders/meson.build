shader_stages = files(
  'host/host_read.glsl',
  'host/host_write.glsl',
  'passes/beams/beam.frag',
  'passes/beams/beam_add.frag',
  'passes/beams/beam_blur.frag',
  'passes/beams/beam_clear.frag',
  'passes/cookies/shelve.frag',
  'passes/cookies/shelve.vert',
  'passes/culling/depth_bounds.frag',
  'passes/culling/fit_cells.frag',
  'passes/fog.frag',
  'passes/forward/forward.frag',
  'passes/forward/forward.vert',
  'passes/fullscreen.vert',
  'passes/gbuffer/gbuffer.frag',
  'passes/gbuffer/gbuffer.vert',
  'passes/lights/flat.frag',
  'passes/lights/light.frag',
  'passes/lights/volume.vert',
  'passes/output/output.frag',
  'passes/shadows/shadow.frag',
  'passes/shadows/shadow.vert',
  'passes/sky.frag',
)

embedded_shaders = custom_target(
  'embedded_shaders',
  input: shader_stages,
  output: ['embedded_shaders.c', 'embedded_shaders.h'],
  depfile: 'embedded_shaders.d',
  command: [python, '-B', files('../tools/embed_shaders.py'), '@OUTPUT@', '@DEPFILE@', '@INPUT@'],
)
shader_include = include_directories('.')
