scene_test_deps = [gobo_scene_dep, tools_common_dep, test_hooks_dep]
scene_fixtures_lib = static_library(
  'scene-fixtures',
  files('command.c', 'fixtures.c', 'workshop.c'),
  dependencies: scene_test_deps,
)

scene_test_env = {'GOBO': gobo_command.full_path()}
foreach name : ['gltfpack', 'draco_encoder']
  encoder = find_program(name, required: false)
  scene_test_env += {name.to_upper(): encoder.found() ? encoder.full_path() : ''}
endforeach

node_recipes = custom_target(
  'node-recipes',
  input: '../../docs/models.md',
  output: 'node_recipes.h',
  command: [python, '-B', files('write_recipes.py'), '@INPUT@', '@OUTPUT@'],
)

scene_tests = [
  'animation',
  'bare_model',
  'command',
  'command_bench',
  'command_inspect',
  'compression',
  'gltf',
  'gltf_materials',
  'gltf_nodes',
  'image_files',
  'layer_keys',
  'named_nodes',
  'obj_fbx',
  'scene_errors',
  'scene_file',
  'scene_text',
]
foreach name : scene_tests
  test(
    name,
    executable(
      'test_' + name,
      ['test_@0@.c'.format(name), name == 'named_nodes' ? node_recipes : []],
      c_args: [
        '-DFUZZ_SEEDS="@0@"'.format(meson.project_source_root() / 'tests/fuzz/seeds'),
        '-DEXAMPLES="@0@"'.format(meson.project_source_root() / 'demo/examples'),
      ],
      link_with: scene_fixtures_lib,
      dependencies: [scene_test_deps, scene_decoders_dep, decoders['webp'], dependency('jansson', include_type: 'system')],
    ),
    env: scene_test_env,
    depends: gobo_command,
    suite: 'scene',
    timeout: 300,
  )
endforeach

fuzzer_entry = 'int LLVMFuzzerTestOneInput(const char *bytes, unsigned long size) { return 0; }'
if get_option('b_sanitize') != 'none' and cc.links(fuzzer_entry, args: '-fsanitize=fuzzer', name: 'libFuzzer')
  test(
    'fuzz-scene',
    find_program('../fuzz/run.sh'),
    args: [
      executable(
        'fuzz-scene',
        files('../fuzz/scene.c', 'fixtures.c') + borrowed_sources + scene_sources,
        c_args: '-fsanitize=fuzzer',
        cpp_args: '-fsanitize=fuzzer',
        link_args: '-fsanitize=fuzzer',
        include_directories: engine_include,
        dependencies: [gobo_dep, scene_deps, tools_common_dep],
      ),
      meson.current_source_dir() / '../fuzz/seeds/scene',
    ],
    suite: 'fuzz',
    timeout: 300,
  )
endif
