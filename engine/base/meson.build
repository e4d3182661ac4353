# Both libraries compile these, so that neither exports them.
base_sources = files('array.c', 'file.c', 'hooks.c', 'text.c')
