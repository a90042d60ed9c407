test('dim2 exact',
  executable('test_exact', 'test_exact.c', dependencies: [test_dep, gmp_dep, otreg_internal_dep]),
  suite: ['portable', 'internal'], timeout: 0)
