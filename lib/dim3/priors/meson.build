lib_sources += files('polyhedron.c', 'prior.c')
