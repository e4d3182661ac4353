core_sources += files('cookie_layout.c', 'decode.c', 'image.c', 'image_header.c')
