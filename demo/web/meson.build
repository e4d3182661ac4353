executable(
  'gobo',
  nave_sources,
  'page.c',
  include_directories: demo_include,
  dependencies: [selftest_dep, cglm_dep, stb_dep],
  link_args: [
    '-O1', # higher levels run a minifier, which fails in Debian's Emscripten
    '-sMIN_WEBGL_VERSION=2',
    '-sMAX_WEBGL_VERSION=2',
    '-sALLOW_MEMORY_GROWTH',
    '-sASSERTIONS=0',
    '-sMODULARIZE',
    '-sEXPORT_NAME=loadGobo',
    '-sENVIRONMENT=web',
    '--no-entry',
  ],
)
foreach name : ['index.html', 'page.js']
  configure_file(input: name, output: name, copy: true)
endforeach
