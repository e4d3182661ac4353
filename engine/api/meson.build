core_sources += files(
  'compile.c',
  'exposure.c',
  'light_costs.c',
  'own_shader.c',
  'prepare_bounce.c',
  'queries.c',
  'wrapped_sky.c',
)
