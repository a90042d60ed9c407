lib_sources += files(
  'cells.c', 'configuration.c', 'handle.c', 'integrals.c', 'results.c', 'theta.c', 'theta_row.c',
  'weights.c')
lib_sources += files(
  'match.c', 'match_anchors.c', 'match_copy.c', 'match_interpolate.c', 'match_islands.c',
  'match_level.c', 'match_newton.c', 'match_revive.c', 'match_search.c', 'match_start.c')
lib_sources += files('export_drawing.c', 'export_file.c', 'export_svg.c', 'export_vtk.c')
