lib_sources += files('locate.c', 'measure.c', 'polyhedron.c', 'star.c', 'thin.c', 'vertices.c')
