# The finite elements use SuiteSparse on their own account, however the library is configured.
suitesparse_deps = []
have_suitesparse = true
foreach name : ['cholmod', 'umfpack']
  found = cc.find_library(name,
    has_headers: 'suitesparse/@0@.h'.format(name), required: get_option('examples'))
  suitesparse_deps += found
  have_suitesparse = have_suitesparse and found.found()
endforeach

# The paper's problems, for the examples, the tests and the benchmarks. Without SuiteSparse,
# whatever depends on them is left out.
problems_dep = disabler()
if have_suitesparse
  problems_dep = declare_dependency(
    link_with: static_library('problems',
      'fem/assemble.c', 'fem/factor.c', 'fem/memory.c', 'fem/mesh.c', 'fem/problem.c',
      'fem/sparse.c',
      dependencies: [suitesparse_deps, m_dep]),
    dependencies: m_dep,
    include_directories: include_directories('.'))
endif
