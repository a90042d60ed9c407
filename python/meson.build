# The package otreg. Nothing is compiled against Python: cffi loads the library as it is.
petsc_library = ''
if python_option == 'local'
  # Debian's Python packages load only in its own interpreter.
  python = find_program('/usr/bin/python3', 'python3')
  python_library = libotreg.full_path()
  if otreg_petsc_dep.found()
    petsc_library = libotreg_petsc.full_path()
  endif
else
  python = import('python').find_installation(pure: false)
  package_dir = python.get_install_dir() / 'otreg'
  install_subdir('otreg', install_dir: python.get_install_dir(), install_tag: 'python-runtime',
    exclude_directories: ['__pycache__', '_binding/__pycache__', '_solver/__pycache__'])
endif

if python_option == 'bundled'
  python_library = '_libotreg.so'
  bundled_sources = [lib_sources, 'lapack.c']
  bundled_settings = lib_settings
  if mpi_dep.found()
    petsc_library = python_library
    bundled_sources += petsc_sources
    bundled_settings += {'dependencies': [lib_deps, petsc_deps]}
  endif
  # Its calls to itself must not go to another libotreg that the process may have loaded.
  shared_library('_libotreg', bundled_sources,
    name_prefix: '',
    kwargs: bundled_settings,
    link_args: [lib_link_args, '-Wl,-Bsymbolic'],
    install: true, install_dir: package_dir, install_tag: 'python-runtime')
elif python_option == 'system'
  installed = dependency('otreg', version: '>= ' + meson.project_version(), method: 'pkg-config')
  python_library = installed.get_variable('libdir') / 'libotreg.so.1'
  installed = dependency('otreg-petsc', method: 'pkg-config', required: get_option('petsc'))
  if installed.found()
    petsc_library = installed.get_variable('libdir') / 'libotreg-petsc.so.1'
  endif
endif

headers = []
foreach name : ['status', 'prior', 'transport', 'solver']
  headers += files('../include/otreg' / name + '.h')
endforeach
python_ffi = custom_target('python-ffi',
  input: headers,
  depend_files: 'lapack.c',
  output: '_otreg_ffi.py',
  command: [python, files('generate_ffi.py'), python_library, petsc_library, '@OUTPUT@',
            '@INPUT@'],
  build_by_default: true,
  install: python_option != 'local',
  install_dir: python_option == 'local' ? '' : python.get_install_dir(),
  install_tag: 'python-runtime')

if python_option == 'local'
  alias_target('python-package', libotreg, python_ffi)
  test('python', python,
    args: ['-m', 'pytest', '--quiet', '-p', 'no:cacheprovider', meson.current_source_dir() / 'tests'],
    env: {'PYTHONPATH': meson.current_source_dir() + ':' + meson.current_build_dir()},
    depends: [libotreg, python_ffi], timeout: 0)
endif
