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
