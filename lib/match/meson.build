lib_sources += files(
  'centroid_tree.c', 'components.c', 'empty_cells.c', 'level.c', 'line_search.c', 'match.c',
  'newton.c', 'component_labels.c', 'tie_queries.c', 'targets.c', 'working_copy.c', 'start/atoms.c', 'start/interpolate.c',
  'start/network_simplex.c', 'start/sample.c', 'start/spanning_tree.c', 'start/start.c')
