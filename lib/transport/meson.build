lib_sources += files(
  'cells.c', 'configuration.c', 'handle.c', 'integrals.c', 'results.c', 'theta.c', 'weights.c')
