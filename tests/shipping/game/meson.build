project('game', 'c')

executable(
  'game',
  'game.c',
  'host_gl.c',
  dependencies: [
    dependency('gobo'),
    dependency('egl'),
    dependency('stb').partial_dependency(compile_args: true),
    meson.get_compiler('c').find_library('m'),
  ],
)
