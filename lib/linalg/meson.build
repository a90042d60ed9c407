lib_sources += files('cg.c', 'dense.c', 'network.c', 'sampled_factor.c', 'sparse.c')
if cholmod_dep.found()
  lib_sources += files('exact_factor.c')
endif
