core_sources += files(
  'cascades.c',
  'cells.c',
  'defaults.c',
  'forward_plan.c',
  'light_block.c',
  'lights.c',
  'objects.c',
  'plan.c',
  'shadow_atlas.c',
  'shadow_maps.c',
  'shadow_plan.c',
  'view.c',
)
