lib_sources += files(
  'centroid_tree.c', 'working_copy.c', 'interpolate.c', 'components.c', 'level.c', 'match.c', 'newton.c',
  'empty_cells.c', 'line_search.c', 'atoms.c', 'network_simplex.c', 'sample.c', 'spanning_tree.c', 'start.c', 'targets.c')
