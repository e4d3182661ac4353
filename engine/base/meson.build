# Each shared library has a copy of these, so that neither exports them.
base_sources = files('array.c', 'file.c', 'foreign_formats.c', 'hash_table.c', 'hooks.c', 'text.c')
# Only the core uses these.
core_sources += files('box_tree.c', 'clock.c', 'sort.c', 'tasks.c')
