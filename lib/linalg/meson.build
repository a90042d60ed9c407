lib_sources += files(
  'approximate_cholesky.c', 'cg.c', 'csr.c', 'dense.c', 'halo.c', 'laplacian.c', 'site_space.c',
  'sddm.c', 'sparse.c', 'vector.c')
if cholmod_dep.found()
  lib_sources += files('cholesky.c')
endif
