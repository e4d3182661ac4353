project(
  'gobo',
  'c',
  version: '1.3.0',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=debugoptimized', 'warning_level=3', 'default_library=both'],
)
# Raise it whenever a public struct changes its size or layout.
soversion = '4'

wanted = {}
foreach part : ['scene', 'tools', 'demo', 'tests', 'selftest']
  wanted += {part: get_option(part).disable_auto_if(meson.is_subproject())}
endforeach
with_scene = wanted['scene'].allowed()
with_tools = wanted['tools'].require(with_scene, error_message: 'the command needs -Dscene=enabled').allowed()
with_demo = wanted['demo'].require(with_scene, error_message: 'the demo needs -Dscene=enabled').allowed()
with_tests = wanted['tests'].allowed()
with_selftest = wanted['selftest'].allowed() and host_machine.system() in ['windows', 'emscripten']

python = find_program('python3', native: true)
glad = find_program('glad', native: true, required: false)
# It has no --version, and only glad 2 has --merge.
if not (glad.found() and run_command(glad, '--help', check: false).stdout().contains('--merge'))
  glad = subproject('glad').get_variable('glad')
endif
generate_loader = [python, files('tools/generate_loader.py'), glad]
cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-fno-math-errno', '-fno-trapping-math'),
  language: 'c',
)

if get_option('invariants')
  add_project_arguments('-DGOBO_CHECK_INVARIANTS', language: 'c')
endif

# Installed programs find the libraries relative to themselves, so that any prefix will do.
own_folder = host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN'
program_rpath = own_folder
foreach folder : get_option('bindir').split('/')
  program_rpath = program_rpath / '..'
endforeach
program_rpath = program_rpath / get_option('libdir')

subdir('shaders')
subdir('engine')
if with_tools or with_demo or with_tests or with_selftest
  subdir('tools/common')
  subdir('tools/selftest')
endif
if with_demo
  subdir('demo/examples')
endif
if with_tools
  subdir('tools')
endif
if with_demo or (with_selftest and host_machine.system() == 'emscripten')
  subdir('demo')
endif
if with_tests
  subdir('tests')
endif
if not meson.is_subproject()
  subdir('tools/bundle')
endif

summary(
  {'gobo-scene': with_scene, 'command': with_tools, 'demo': with_demo, 'tests': with_tests},
  bool_yn: true,
)
if with_scene
  summary(scene_has, section: 'gobo-scene uses', bool_yn: true)
endif
