cmocka_dep = dependency('cmocka')

subdir('unit')
if with_tools
  subdir('scene')
endif
subdir('bench')
subdir('fuzz')
