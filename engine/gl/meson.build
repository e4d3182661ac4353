gl_extensions = [
  'GL_ARB_ES3_compatibility',
  'GL_ARB_base_instance',
  'GL_ARB_clip_control',
  'GL_ARB_draw_buffers_blend',
  'GL_ARB_get_program_binary',
  'GL_ARB_invalidate_subdata',
  'GL_ARB_parallel_shader_compile',
  'GL_ARB_query_buffer_object',
  'GL_ARB_texture_barrier',
  'GL_EXT_base_instance',
  'GL_EXT_clip_control',
  'GL_EXT_disjoint_timer_query',
  'GL_EXT_float_blend',
  'GL_EXT_sRGB_write_control',
  'GL_EXT_texture_filter_anisotropic',
  'GL_KHR_debug',
  'GL_KHR_parallel_shader_compile',
  'GL_OES_draw_buffers_indexed',
  'GL_OES_texture_float_linear',
]

# --mx keeps the function pointers in a struct, so the host's own loader is left alone.
core_loader = custom_target(
  'loader',
  output: 'glad_loader.h',
  command: [
    generate_loader, '@OUTPUT@', ','.join(gl_extensions), '--mx', '--alias',
  ],
)
core_sources += core_loader
core_sources += files(
  'capabilities.c',
  'device.c',
  'functions.c',
  'glad.c',
  'host_blending.c',
  'host_state.c',
  'program_cache.c',
  'programs.c',
  'raster.c',
  'read_back.c',
  'report.c',
  'samplers.c',
  'storage.c',
  'targets.c',
  'timers.c',
  'uploads.c',
)
