# The finite elements use SuiteSparse on their own account, however the library is configured.
suitesparse_deps = [suitesparse['CHOLMOD'], suitesparse['UMFPACK']]
have_suitesparse = examples_option.require(
  suitesparse_deps[0].found() and suitesparse_deps[1].found(),
  error_message: 'CHOLMOD and UMFPACK were not found').allowed()

memory_library = static_library('example-memory', 'fem/memory.c', build_by_default: false)

# The paper's problems, for the examples, the tests and the benchmarks. Without SuiteSparse,
# whatever depends on them is left out.
problems_dep = disabler()
if have_suitesparse
  problems_dep = declare_dependency(
    link_with: static_library('problems',
      'fem/assemble.c', 'fem/factor.c', 'fem/mesh.c', 'fem/problem.c', 'fem/sparse.c',
      link_with: memory_library,
      dependencies: [suitesparse_deps, m_dep]),
    dependencies: m_dep,
    include_directories: include_directories('.'))
endif

if examples_option.disabled()
  subdir_done()
endif

minimal_example = executable('minimal', 'minimal.c', dependencies: otreg_dep)
matching_examples = [
  executable('depots', 'depots.c', dependencies: [otreg_dep, m_dep]),
  executable('stipple', 'stipple/stipple.c', 'stipple/picture.c',
    link_with: memory_library, dependencies: [otreg_dep, m_dep]),
]

# What the examples with a PDE share: their flags, their calls of the library, and their output.
experiment_dep = declare_dependency(
  link_with: static_library('experiment',
    'common/experiment.c', 'common/files.c', 'common/options.c', 'common/report.c',
    dependencies: [otreg_dep, problems_dep]),
  dependencies: [otreg_dep, problems_dep])

pde_examples = []
foreach name : ['standard', 'convection', 'subdomain', 'nonconvex', 'newton_system', 'alpha_sweep',
                'coarse_to_fine', 'coarse_hessian']
  pde_examples += executable(name, name + '.c', dependencies: experiment_dep)
endforeach

subdir('cube')
