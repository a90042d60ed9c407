lib_sources += files('bowyer_watson.c', 'brio.c', 'editor.c', 'flip.c', 'lawson.c', 'mesh.c',
  'patch.c', 'power_test.c', 'triangulation.c')
