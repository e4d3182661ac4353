cmake_folder = get_option('libdir') / 'cmake/gobo'
to_prefix = '${CMAKE_CURRENT_LIST_DIR}'
foreach folder : cmake_folder.split('/')
  to_prefix = to_prefix / '..'
endforeach

foreach name : ['gobo-config.cmake', 'gobo-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: {
      'VERSION': meson.project_version(),
      'PREFIX': import('fs').is_absolute(cmake_folder) ? get_option('prefix') : to_prefix,
      'LIBDIR': get_option('libdir'),
      'INCLUDEDIR': get_option('includedir'),
      'SHARED': install_shared ? 'TRUE' : 'FALSE',
      'SCENE': with_scene ? 'TRUE' : 'FALSE',
      'SCENE_LIBRARIES': with_scene ? ' '.join(scene_libraries) : '',
    },
    install_dir: cmake_folder,
  )
endforeach
