project('otreg', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=3', 'default_library=both',
  ])

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_DEFAULT_SOURCE',
  cc.get_supported_arguments('-Wshadow', '-Wmissing-prototypes', '-Wstrict-prototypes', '-Wvla'),
  language: 'c')

m_dep = cc.find_library('m', required: false)
blas_dep = dependency('blas')
lapack_dep = dependency('lapack')
openmp_dep = dependency('openmp', required: get_option('openmp'))
cholmod_dep = cc.find_library('cholmod',
  has_headers: 'suitesparse/cholmod.h', required: get_option('cholmod'))

subdir('lib')
subdir('examples')
subdir('tests')
if get_option('bench')
  subdir('bench')
endif
