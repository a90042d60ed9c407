lib_sources += files('cones.c', 'cubic_fit.c', 'density.c', 'function.c', 'mesh.c',
  'mesh_input.c', 'overlaps.c', 'polyhedron.c', 'prior.c', 'refinement.c', 'voxels.c')
