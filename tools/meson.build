gobo_command = executable(
  'gobo',
  files(
    'command/bench.c',
    'command/check.c',
    'command/devices.c',
    'command/main.c',
    'command/optics.c',
    'command/options.c',
    'command/play.c',
    'command/preview.c',
    'command/recording.c',
    'command/report.c',
    'command/studio.c',
    'command/trace.c',
  ),
  dependencies: [selftest_dep, gobo_scene_dep, tools_common_dep, dependency('jansson', include_type: 'system')],
  install: true,
  install_rpath: program_rpath,
)

# For "tools/dev gpu".
executable('link-program', 'gpu/link_program.c', dependencies: [gobo_dep, tools_common_dep])

# For the figures of docs/performance.md.
executable('time-calls', 'bench/calls.c', dependencies: [gobo_scene_dep, tools_common_dep])
