lib_sources += files(
  'auto.c', 'basis.c', 'bounds.c', 'check.c', 'dual.c', 'entry.c',
  'evaluate.c', 'fixed_point.c', 'handle.c',
  'hessian.c', 'host.c', 'iterate.c', 'laplacian.c', 'model.c', 'model_solve.c', 'model_step.c',
  'newton.c', 'newton_dense.c', 'newton_sparse.c', 'newton_system.c', 'options.c', 'results.c',
  'search.c', 'separable.c', 'solve.c')
