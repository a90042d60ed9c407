lib_sources += files(
  'auto.c', 'check.c', 'evaluate.c', 'gap.c', 'handle.c', 'options.c', 'restart.c', 'results.c',
  'search.c', 'solve.c',
  'newton/dense_system.c', 'newton/line_search.c', 'newton/newton.c', 'newton/sparse_system.c',
  'newton/system.c',
  'objective/bounds.c', 'objective/callbacks.c', 'objective/hessian.c',
  'objective/hessian_pattern.c', 'objective/iterate.c',
  'proximal/active_set.c', 'proximal/augmented_lagrangian.c', 'proximal/basis.c', 'proximal/dual.c',
  'proximal/entry.c', 'proximal/learn.c', 'proximal/model.c', 'proximal/proximal.c',
  'proximal/separable.c', 'proximal/subproblem.c')
