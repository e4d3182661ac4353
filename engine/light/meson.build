core_sources += files('light.c', 'sh.c')
