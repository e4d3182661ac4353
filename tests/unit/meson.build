test_hooks_dep = declare_dependency(
  link_with: static_library(
    'test-hooks',
    'test_hooks.c',
    include_directories: public_include,
    dependencies: cmocka_dep,
  ),
  include_directories: include_directories('.'),
  dependencies: cmocka_dep,
)

unit_tests = [
  'bounce_parts',
  'box_tree',
  'cookie_layout',
  'eulumdat',
  'file',
  'hash_table',
  'ies',
  'image',
  'light',
  'patience',
  'ranking',
  'sh',
  'shadow_atlas',
  'sort',
  'stencil',
  'tracker',
]
foreach name : unit_tests
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      # stb_image_write, which makes this test's JPEG files, shifts bits out of an int.
      c_args: name == 'image' ? cc.get_supported_arguments('-fno-sanitize=shift-base') : [],
      dependencies: [gobo_internal_dep, test_hooks_dep],
    ),
    suite: 'unit',
    timeout: 120,
  )
endforeach

test(
  'thread_pool',
  executable('test_thread_pool', 'test_thread_pool.c', dependencies: [tools_common_dep, test_hooks_dep]),
  suite: 'unit',
  timeout: 120,
)
