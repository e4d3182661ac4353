cmocka_dep = dependency('cmocka')

subdir('unit')
subdir('scene')
subdir('bench')
subdir('fuzz')
