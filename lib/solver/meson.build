lib_sources += files(
  'auto.c', 'check.c', 'ending.c', 'evaluate.c', 'finite_differences.c', 'gap.c', 'guess.c',
  'handle.c', 'options.c', 'results.c', 'search.c', 'solve.c', 'start.c',
  'interior/barriers.c', 'interior/interior.c', 'interior/system.c',
  'model/basis.c', 'model/model.c', 'model/secants.c',
  'newton/dense_system.c', 'newton/fixed_point.c', 'newton/line_search.c', 'newton/newton.c',
  'newton/sparse_system.c', 'newton/system.c',
  'objective/approximation.c', 'objective/bounds.c', 'objective/callbacks.c', 'objective/hessian.c',
  'objective/hessian_pattern.c', 'objective/iterate.c', 'objective/penalty.c',
  'proximal/dual_lbfgs.c', 'proximal/lbfgs.c', 'proximal/learn.c', 'proximal/proximal.c',
  'proximal/subproblem.c', 'proximal/surrogate.c')
