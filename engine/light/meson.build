light_sources = files(
  'box_tree.c',
  'brightness.c',
  'ies.c',
  'ies_file.c',
  'light.c',
  'ranking.c',
  'sh.c',
  'slots.c',
)
core_sources += light_sources
