lib_sources += files('diagram.c', 'polytopes.c', 'prior.c', 'sampler.c', 'theta.c')
