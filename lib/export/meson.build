lib_sources += files('drawing.c', 'svg.c', 'text_file.c', 'vtk.c')
