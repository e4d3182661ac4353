selftest_dep = declare_dependency(
  link_with: static_library(
    'selftest',
    files('checks.c', 'family_checks.c', 'floor.c', 'host_checks.c', 'layer_checks.c', 'look_checks.c', 'optics_checks.c', 'race.c', 'report.c', 'selftest.c', 'stage.c'),
    dependencies: portable_dep,
  ),
  dependencies: [portable_dep, gobo_dep],
)

if with_selftest and host_machine.system() == 'windows'
  executable(
    'gobo-selftest',
    files('windows_angle.c', 'windows_main.c'),
    dependencies: [selftest_dep, cc.find_library('opengl32')],
    link_args: cc.get_supported_link_arguments('-static-libgcc'),
  )
endif
