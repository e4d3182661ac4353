render_include = include_directories('.')
mock_include = include_directories('raylib_mock', '../../demo/examples/raylib_game')
fixture_uses = [gobo_dep, tools_common_dep, test_hooks_dep]
# The library with its invariants checked, and with hostile GL state after each of its jobs.
strict_lib = static_library(
  'gobo-strict',
  base_sources,
  core_sources,
  kwargs: core_settings + {'c_args': strict_math + ['-DGOBO_CHECK_INVARIANTS', '-DGOBO_SPOIL_STATE']},
)
fixture_lib = static_library(
  'render-fixture',
  files('all_pairs.c', 'compare.c', 'fixture.c', 'host.c', 'hostile.c', 'images.c', 'options.c', 'quirks.c', 'ray_cast.c', 'reference.c', 'reference_pbr.c', 'rooms.c', 'scattering.c', 'settling.c', 'show_resources.c', 'spy.c', 'staging.c'),
  dependencies: fixture_uses,
)

# Mesa's variables hold it to the oldest versions that gobo takes. Other drivers ignore them.
past_gl33 = [
  'ARB_base_instance',
  'ARB_clip_control',
  'ARB_draw_buffers_blend',
  'ARB_query_buffer_object',
  'ARB_texture_barrier',
  'NV_texture_barrier',
]
in_software = {'LIBGL_ALWAYS_SOFTWARE': '1', 'XDG_RUNTIME_DIR': meson.current_build_dir()}
render_suites = {
  'render': {'api': 'gl', 'env': {}},
  'gl33': {
    'api': 'gl',
    'env': {
      'GOBO_TEST_AS_GPU': '1', # so that the shaders that GPUs get are run too
      'MESA_GL_VERSION_OVERRIDE': '3.3',
      'MESA_GLSL_VERSION_OVERRIDE': '330',
      'MESA_EXTENSION_OVERRIDE': '-GL_' + ' -GL_'.join(past_gl33),
    },
  },
  'gles': {'api': 'gles', 'env': {'MESA_GLES_VERSION_OVERRIDE': '3.0'}},
  'zink': {'api': 'gl', 'env': {'GALLIUM_DRIVER': 'zink'} + in_software},
}

render_tests = [
  'air',
  'anti_aliasing',
  'bad_frames',
  'bad_resources',
  'beam_tables',
  'beams',
  'bloom',
  'bounce',
  'bounce_in_play',
  'bounce_lag',
  'bounce_leaks',
  'callbacks',
  'calls',
  'cookies',
  'cookie_atlas',
  'culling',
  'cutouts',
  'decals',
  'drivers',
  'embedding',
  'evaluators',
  'exposure',
  'extremes',
  'faults',
  'forward',
  'glass',
  'grid',
  'host_light',
  'host_programs',
  'invariance',
  'layers',
  'light_leaks',
  'light_sizes',
  'lights',
  'live_bounce',
  'materials',
  'motion',
  'moving_casters',
  'occlusion',
  'optics',
  'output',
  'overlay',
  'own_shading',
  'pairwise',
  'poses',
  'profile',
  'programs',
  'random_play',
  'raylib_glue',
  'reflections',
  'refraction',
  'scene_reflections',
  'selftest',
  'shadow_cache',
  'shadows',
  'shared_shadows',
  'sky_sun',
  'sprites',
  'state',
  'statistics',
  'surfaces',
  'temporal',
  'threads',
  'tints',
  'trails',
  'views',
  'volumes',
]
# These take long on a software driver, so `tools/dev test` leaves them to `tools/dev long`.
long_render_tests = [
  'bad_frames',
  'bounce_in_play',
  'bounce_lag',
  'bounce_leaks',
  'embedding',
  'evaluators',
  'extremes',
  'faults',
  'host_light',
  'invariance',
  'layers',
  'light_sizes',
  'live_bounce',
  'optics',
  'own_shading',
  'pairwise',
  'programs',
  'random_play',
  'scene_reflections',
  'selftest',
  'state',
  'statistics',
  'temporal',
  'threads',
  'tints',
  'trails',
  'volumes',
]
tally = custom_target(
  'tally',
  input: core_loader,
  output: 'tally.c',
  command: [python, '-B', files('write_tally.py'), '@INPUT@', '@OUTPUT@'],
)
fields = custom_target(
  'fields',
  input: public_headers,
  output: 'fields.h',
  command: [python, '-B', files('write_fields.py'), '@INPUT@', '@OUTPUT@'],
)
inside = ['inside.c', core_loader]
extra_sources = {'calls': tally, 'evaluators': inside, 'pairwise': [inside, fields], 'motion': 'ribbon.c', 'poses': 'ribbon.c'}
foreach name : render_tests
  sources = ['test_' + name + '.c', extra_sources.get(name, [])]
  # These two are about the very calls that the shipped library makes.
  strict = name in ['calls', 'state'] ? [] : strict_lib
  program = executable('test_' + name, sources, link_whole: strict, link_with: fixture_lib, include_directories: [engine_include, shader_include, mock_include], dependencies: [fixture_uses, selftest_dep, cglm_dep])
  # `tools/dev drivers` leaves out zink's long tests, and compiling every pair's shaders again.
  long_suites = {'render': 'long', 'zink': name == 'selftest' ? [] : 'slowest'}
  if name == 'pairwise'
    long_suites += {'render': ['long', 'pairwise'], 'gl33': 'slowest', 'gles': 'slowest'}
  endif
  foreach suite, setup : render_suites
    test(
      suite + '-' + name,
      program,
      args: setup['api'],
      env: setup['env'],
      suite: [suite, name in long_render_tests ? long_suites.get(suite, []) : []],
      workdir: meson.current_build_dir(),
      priority: name == 'pairwise' ? 1 : 0,
      timeout: name == 'pairwise' ? 1200 : 600,
    )
  endforeach
endforeach

if with_tools
  test(
    'softpipe-selftest',
    gobo_command,
    args: 'selftest',
    env: {'GALLIUM_DRIVER': 'softpipe'} + in_software,
    suite: 'softpipe',
    priority: 1, # the longest, and on one core
    timeout: 600,
  )
endif
