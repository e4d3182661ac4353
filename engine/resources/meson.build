core_sources += files(
  'cookie.c',
  'cutouts.c',
  'material.c',
  'mesh.c',
  'pieces.c',
  'pool.c',
  'profile.c',
  'shapes.c',
  'sky.c',
  'store.c',
  'texture.c',
  'upload.c',
)
