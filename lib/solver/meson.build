lib_sources += files(
  'auto.c', 'basis.c', 'bounds.c', 'check.c', 'dual.c', 'dual_fees.c', 'entry.c', 'evaluate.c',
  'fixed_point.c', 'gap.c', 'guess.c', 'handle.c', 'hessian.c', 'hessian_pattern.c', 'host.c',
  'iterate.c',  'leap.c', 'model.c', 'model_learn.c', 'model_solve.c', 'model_step.c',
  'newton.c', 'newton_dense.c', 'newton_sparse.c', 'newton_system.c', 'options.c', 'penalty.c',
  'results.c', 'search.c', 'separable.c', 'solve.c')
