lib_sources += files('bowyer_watson.c', 'brio.c', 'editor.c', 'flip.c', 'lawson.c',
  'power_test.c', 'retriangulate.c', 'tds.c', 'triangulation.c')
