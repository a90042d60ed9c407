check_dep = dependency('check', required: tests_option)
gmp_dep = dependency('gmp', required: tests_option)
if not (check_dep.found() and gmp_dep.found())
  subdir_done()
endif

# Every test program links this: main(), assertions and seeded random numbers.
test_dep = declare_dependency(
  link_with: static_library('test-support', 'support/main.c', 'support/random.c',
    dependencies: check_dep, include_directories: public_includes),
  dependencies: [check_dep, m_dep],
  include_directories: include_directories('.'))

# Tests in the suite 'slow' are left to CI.
subdir('oracle')
subdir('cpp')
subdir('export')
foreach part : ['linalg', 'spatial', 'dim2', 'dim3', 'transport', 'ghosts',
                 'match', 'solver', 'paper', 'host', 'petsc']
  subdir(part)
endforeach
subdir('fuzz')
