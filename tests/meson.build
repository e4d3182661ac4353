cmocka_dep = dependency('cmocka')

subdir('unit')
subdir('render')
if with_tools
  subdir('scene')
endif
if with_demo
  subdir('demo')
endif
subdir('bench')
subdir('fuzz')
subdir('shaders')
subdir('shipping')
