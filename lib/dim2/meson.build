lib_sources += files(
  'cells/cell.c', 'cells/couplings.c', 'cells/power_diagram.c', 'cells/star_cells.c',
  'predicates/domain.c', 'predicates/exact_row.c', 'predicates/frame.c', 'predicates/half_plane.c',
  'predicates/hull.c', 'predicates/orientation.c', 'priors/function.c', 'priors/image.c',
  'priors/image_cells.c', 'priors/image_outline.c', 'priors/integral.c', 'priors/mesh.c',
  'priors/mesh_cells.c', 'priors/mesh_input.c', 'priors/mesh_overlaps.c', 'priors/patch.c',
  'priors/patch_sums.c', 'priors/polygon.c', 'priors/prior.c', 'priors/refinement.c',
  'shapes/box_tree.c', 'shapes/element.c', 'shapes/region.c', 'shapes/ring_sweep.c',
  'shapes/rings.c', 'shapes/sweep_line.c', 'triangulation/bowyer_watson.c', 'triangulation/brio.c',
  'triangulation/lawson.c', 'triangulation/local_update.c', 'triangulation/power_test.c',
  'triangulation/relocation.c', 'triangulation/triangulation.c', 'triangulation/update.c',
  'integrals.c', 'locate.c', 'polygons.c', 'table.c', 'theta_assembly.c',
)
