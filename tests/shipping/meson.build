# -B keeps Python's caches out of the source tree.
test(
  'interface',
  python,
  args: ['-B', files('test_interface.py')],
  env: {
    'GOBO_PROJECT_VERSION': meson.project_version(),
    'GOBO_HOST_GL_FOLDER': meson.project_build_root() / 'tools/common',
  },
  depends: host_gl_header,
  suite: 'interface',
  timeout: 120,
)

# Plain hosts take no pains over what the driver, SDL and D-Bus leave allocated at exit.
plain_host = {'ASAN_OPTIONS': 'detect_leaks=0'}

test(
  'game',
  executable('game', 'game/game.c', dependencies: [gobo_dep, host_gl_dep, stb_dep, math_dep, dependency('egl')]),
  env: plain_host,
  suite: 'interface',
  timeout: 120,
)

if with_demo
  foreach name, example : examples
    test(name, python, args: ['-B', files('examples.py'), example], env: plain_host, suite: 'examples', timeout: 300)
  endforeach
endif

# These build every part afresh, whatever this build's options are.
if with_tools and with_demo
  foreach name : ['install', 'subproject', 'options', 'bundle', 'fallbacks']
    test(name, python, args: ['-B', files('test_' + name + '.py')], suite: 'shipping', timeout: 900)
  endforeach
endif
