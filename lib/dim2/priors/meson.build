lib_sources += files(
  'cubic_fit.c', 'function.c', 'image.c', 'integral.c', 'mesh.c', 'mesh_cells.c', 'mesh_input.c',
  'patch.c', 'polygon.c', 'prior.c', 'refinement.c', 'workspace.c')
