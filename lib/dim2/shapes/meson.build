lib_sources += files(
  'box_tree.c', 'outline.c', 'outline_triangles.c', 'region.c', 'sweep_line.c', 'triangle.c')
