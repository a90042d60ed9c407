lib_sources += files('cell_prior.c', 'drawing.c', 'svg.c', 'text_file.c', 'vtk.c')
