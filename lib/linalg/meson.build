lib_sources += files('network.c', 'sampled_factor.c', 'sparse.c')
if cholmod_dep.found()
  lib_sources += files('exact_factor.c')
endif
