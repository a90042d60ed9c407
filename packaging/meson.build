# What is installed beside the library: the headers, and the files by which build systems find them.
install_subdir('../include/otreg', install_dir: get_option('includedir'))

# A static link needs the dependencies of our dependencies, in order. SuiteSparse 5 has no
# pkg-config files to name them, and Debian's for BLAS and LAPACK forget libquadmath.
archives = ['lapack', 'blas', 'gfortran', 'quadmath']
if cholmod_dep.type_name() == 'library'
  archives = ['cholmod', 'amd', 'camd', 'colamd', 'ccolamd', 'suitesparseconfig', 'metis'] + archives
endif
static_flags = []
foreach name : archives
  if cc.find_library(name, static: true, required: false).found()
    static_flags += '-l' + name
  endif
endforeach

import('pkgconfig').generate(libotreg,
  description: 'Optimal control with semi-discrete transport regularisation',
  libraries_private: static_flags,
  variables: ['fortran_module=${includedir}/otreg/otreg.f90'])

cmake_files = ['otregConfig.cmake', 'otregConfigVersion.cmake']
if otreg_petsc_dep.found()
  cmake_files += 'otregPetsc.cmake'
  import('pkgconfig').generate(libotreg_petsc,
    description: 'libotreg across MPI ranks',
    libraries: petsc_deps,
    requires: 'otreg = ' + meson.project_version())
endif

# The CMake package finds the prefix from its own place, so an installation may be moved.
cmake_dir = get_option('libdir') / 'cmake' / 'otreg'
path_to_prefix = '${_otreg_dir}'
foreach unused : cmake_dir.split('/')
  path_to_prefix = path_to_prefix / '..'
endforeach

cmake_values = {
  'VERSION': meson.project_version(),
  'MAJOR': meson.project_version().split('.')[0],
  'SOVERSION': soversion,
  'POINTER_SIZE': cc.sizeof('void *'),
  'PREFIX': cmake_dir.startswith('/') ? get_option('prefix') : path_to_prefix,
  'LIBDIR': '${_otreg_prefix}' / get_option('libdir'),
  'INCLUDEDIR': '${_otreg_prefix}' / get_option('includedir'),
  'PETSC_MODULE': petsc_dep.found() ? petsc_dep.name() : '',
  'SHARED': (get_option('default_library') != 'static').to_int(),
}
foreach name : cmake_files
  configure_file(input: 'cmake' / name + '.in', output: name,
    configuration: cmake_values, format: 'cmake@', install_dir: cmake_dir)
endforeach
