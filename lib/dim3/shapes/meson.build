lib_sources += files('boundary.c', 'piece.c', 'simplices.c')
