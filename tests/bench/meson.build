benchmark(
  'ranking',
  executable('bench-ranking', 'ranking.c', dependencies: [gobo_internal_dep, test_hooks_dep]),
)
