project('otreg', 'c',
  version: '1.1.0',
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

python_option = get_option('python')
if python_option == 'system'
  subdir('python')
  subdir_done()
endif

not_found = dependency('', required: false)
m_dep = cc.find_library('m', required: false)
openmp_dep = dependency('openmp', required: get_option('openmp'))

# A wheel holds only the package and its library, which takes LAPACK from SciPy and has no CHOLMOD.
if python_option == 'bundled'
  blas_dep = not_found
  lapack_dep = not_found
  cholmod_dep = not_found
  subdir('lib')
  subdir('lib/petsc')
  subdir('python')
  subdir_done()
endif

blas_dep = dependency('blas')
lapack_dep = dependency('lapack')

# A project that embeds us gets the library alone, unless it asks for more.
tests_option = get_option('tests').disable_auto_if(meson.is_subproject())
examples_option = get_option('examples').disable_auto_if(meson.is_subproject())

# The library is plain C. C++ is for the benchmarks and the tests of otreg.hpp.
have_cpp = add_languages('cpp', native: false,
  required: get_option('bench') ? true : tests_option)

subdir('packaging/suitesparse')
subdir('lib')
subdir('lib/petsc')
subdir('packaging')
subdir('examples')
subdir('tests')
if python_option == 'local'
  subdir('python')
endif
if get_option('bench')
  subdir('bench')
endif

summary({'OpenMP': openmp_dep.found(), 'CHOLMOD': cholmod_dep.found(),
  'PETSc': otreg_petsc_dep.found()}, bool_yn: true)
