project(
  'gobo',
  'c',
  version: '1.0.0',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=debugoptimized', 'warning_level=3', 'default_library=both'],
)

python = find_program('python3', native: true)
cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-fno-math-errno'),
  language: 'c',
)

subdir('shaders')
subdir('engine')
subdir('tools')
subdir('tests')
