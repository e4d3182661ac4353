# A target is NAME.c, with its first inputs in seeds/NAME/. To search for longer:
#   build/tests/fuzz/fuzz-NAME -max_total_time=600 EMPTY_FOLDER tests/fuzz/seeds/NAME
fuzzer_main = 'int LLVMFuzzerTestOneInput(const char *bytes, unsigned long size) { return 0; }'
if get_option('b_sanitize') == 'none' or not cc.links(fuzzer_main, args: '-fsanitize=fuzzer', name: 'libFuzzer')
  subdir_done()
endif

# The fuzzer steers by coverage, so it needs a copy of the code that reports it.
fuzzed_core_dep = declare_dependency(
  link_with: static_library(
    'fuzzed-core',
    base_sources + image_sources + light_sources,
    c_args: '-fsanitize=fuzzer-no-link',
    dependencies: gobo_internal_dep.partial_dependency(includes: true, compile_args: true),
  ),
  dependencies: [gobo_internal_dep.partial_dependency(includes: true, compile_args: true), math_dep],
)

fuzz_targets = {'cookie': fuzzed_core_dep, 'ies': fuzzed_core_dep}

foreach name, dependencies : fuzz_targets
  test(
    'fuzz-' + name,
    find_program('run.sh'),
    args: [
      executable(
        'fuzz-' + name,
        name + '.c',
        c_args: '-fsanitize=fuzzer',
        link_args: '-fsanitize=fuzzer',
        dependencies: dependencies,
      ),
      meson.current_source_dir() / 'seeds' / name,
    ],
    suite: 'fuzz',
    timeout: 120,
  )
endforeach
