# gobo uses its headers alone.
project('cglm')
cglm_dep = declare_dependency(
  include_directories: include_directories('include', is_system: true),
  variables: {'includedir': meson.current_source_dir() / 'include'},
)
