lib_sources += files('domain.c', 'exact_row.c', 'frame.c', 'half_plane.c', 'orientation.c')
