ies_file_sources = files('eulumdat.c', 'eulumdat_numbers.c', 'ies_file.c', 'lm63.c', 'photometry_reader.c')
light_sources = ies_file_sources + files(
  'brightness.c',
  'emitter.c',
  'gate.c',
  'ies.c',
  'light.c',
  'optics.c',
  'ranking.c',
  'sh.c',
  'shadow_bounds.c',
  'sky_sun.c',
  'slots.c',
)
core_sources += light_sources
