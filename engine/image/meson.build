texel_sources = files('image.c')
image_sources = texel_sources + files(
  'cookie_channel.c',
  'cookie_layout.c',
  'cutout.c',
  'decode.c',
  'image_header.c',
  'orientation.c',
  'plate.c',
  'stencil.c',
  'thumbnail.c',
)
core_sources += image_sources
