lib_sources += files(
  'cell.c', 'corners.c', 'power_diagram.c', 'short_edges.c', 'star_cells.c', 'ties.c')
