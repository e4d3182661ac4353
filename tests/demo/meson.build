demo_test_deps = [gobo_dep, tools_common_dep, test_hooks_dep]
demo_driver_lib = static_library(
  'demo-driver',
  files('../scene/fixtures.c', 'driver.c'),
  dependencies: demo_test_deps,
)
demo_test_options = {
  'env': {
    'GOBO_DEMO': gobo_demo.full_path(),
    'XDG_CACHE_HOME': meson.current_build_dir(), # for its programs
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(meson.current_source_dir() / 'leaks.supp'),
  },
  'timeout': 600,
}

foreach name, suite : {'no_display': ['demo', 'long'], 'switches': 'switches'}
  test(
    name,
    executable('test_' + name, 'test_' + name + '.c', link_with: demo_driver_lib, dependencies: demo_test_deps),
    depends: gobo_demo,
    suite: suite,
    kwargs: demo_test_options,
  )
endforeach

# Through env, so that a missing xvfb-run fails this test and not the build.
test(
  'window',
  find_program('env'),
  args: [
    'xvfb-run',
    '--auto-servernum',
    '--server-args=-screen 0 800x600x24 -noreset',
    executable(
      'test_window',
      'test_window.c',
      link_with: demo_driver_lib,
      dependencies: [demo_test_deps, dependency('x11', include_type: 'system')],
    ),
  ],
  depends: gobo_demo,
  suite: ['demo', 'long'],
  kwargs: demo_test_options,
)

test(
  'calls',
  executable(
    'test_nave_calls',
    ['test_calls.c', nave_sources, tally],
    include_directories: [demo_include, render_include],
    link_with: fixture_lib,
    dependencies: [fixture_uses, cglm_dep, stb_dep],
  ),
  suite: ['demo', 'long'],
  timeout: 600,
)
