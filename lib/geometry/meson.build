lib_sources += files(
  'cell.c', 'domain.c', 'exact.c', 'exact_row.c', 'frame.c', 'half_plane.c', 'hilbert.c',
  'orientation.c', 'sites.c')
