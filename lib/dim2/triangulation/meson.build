lib_sources += files(
  'bowyer_watson.c', 'brio.c', 'inspection.c', 'lawson.c', 'power_test.c', 'ranges.c',
  'triangulation.c')
