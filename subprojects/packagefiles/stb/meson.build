# gobo uses its headers alone.
project('stb')
stb_dep = declare_dependency(
  include_directories: include_directories('.', is_system: true),
  variables: {'includedir': meson.current_source_dir() / '.'},
)
