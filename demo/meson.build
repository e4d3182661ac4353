demo_include = include_directories('.')
# All that the web page shares with the program.
nave_sources = files(
  'builder.c',
  'cast.c',
  'nave/effects.c',
  'nave/flames.c',
  'nave/furniture.c',
  'nave/glass.c',
  'nave/glow.c',
  'nave/lamps.c',
  'nave/masonry.c',
  'nave/materials.c',
  'nave/nave.c',
  'nave/walker.c',
  'nave/windows.c',
  'paint.c',
  'patterns.c',
  'timings.c',
)

if host_machine.system() == 'emscripten'
  subdir('web')
  subdir_done()
endif

concert_sources = files('concert/concert.c', 'concert/cues.c', 'concert/people.c', 'concert/pictures.c', 'concert/rig.c')

gobo_demo = executable(
  'gobo-demo',
  nave_sources,
  concert_sources,
  files('controls.c', 'display.c', 'live_scene.c', 'main.c', 'options.c', 'overlay.c', 'panels.c', 'program_cache.c', 'swarm.c', 'world.c'),
  c_args: '-D_POSIX_C_SOURCE=200809L',
  dependencies: [gobo_scene_dep, tools_common_dep, cglm_dep, stb_dep],
  install: true,
  install_rpath: program_rpath,
)
