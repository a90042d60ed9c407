lib_sources += files('cell.c', 'locate.c', 'polyhedron.c', 'star.c', 'thin.c', 'vertices.c')
