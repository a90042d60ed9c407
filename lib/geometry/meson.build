lib_sources += files(
  'cavity.c', 'cell.c', 'corners.c', 'delicate.c', 'diagram.c', 'domain.c', 'exact.c',
  'exact_row.c', 'frame.c', 'half_plane.c', 'hilbert.c', 'insertion.c', 'inspection.c',
  'orientation.c', 'predicates.c', 'ranges.c', 'repair.c', 'ring_cells.c', 'sites.c', 'ties.c',
  'triangulation.c')

# What the priors cut cells with.
lib_sources += files(
  'box_tree.c', 'outline.c', 'outline_triangles.c', 'region.c', 'sweep_line.c', 'triangle.c')
