image_sources = files('cookie_layout.c', 'cutout.c', 'decode.c', 'image.c', 'image_header.c')
core_sources += image_sources
