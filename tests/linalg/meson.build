test('sparse', executable('test_sparse', 'test_sparse.c',
  dependencies: [test_dep, otreg_internal_dep]), suite: 'internal')
