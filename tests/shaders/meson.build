# A target, for `tools/dev shaders`, so that the tests need no glslang.
run_target(
  'validate-shaders',
  command: [
    python,
    '-B',
    files('validate.py'),
    executable('record-variants', 'record_variants.c', 'recorder.c', dependencies: [gobo_dep, tools_common_dep]),
  ],
)
