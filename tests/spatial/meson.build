test('spatial hilbert',
  executable('test_hilbert', 'test_hilbert.c', dependencies: [test_dep, gmp_dep, otreg_internal_dep]),
  suite: 'portable', timeout: 0)
test('spatial groups',
  executable('test_groups', 'test_groups.c', dependencies: [test_dep, otreg_dep]),
  suite: 'portable')
