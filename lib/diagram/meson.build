lib_sources += files('diagram.c', 'polytopes.c', 'prior.c', 'theta.c')
