texel_sources = files('image.c')
image_sources = texel_sources + files('cookie_layout.c', 'cutout.c', 'decode.c', 'image_header.c')
core_sources += image_sources
