# Meson's own list of sources, so that the bundle cannot differ from the library.
custom_target(
  'bundle',
  input: [base_sources, core_sources],
  output: 'bundle.stamp',
  command: [
    python, '-B', files('bundle.py'), meson.project_build_root(), '@INPUT@',
    '--include', header_folders,
  ],
  build_always_stale: true,
  build_by_default: false,
)
meson.add_dist_script(python, '-B', files('add_to_archive.py'))
