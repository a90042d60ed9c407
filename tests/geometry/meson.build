foreach name : ['exact', 'hilbert']
  test('geometry ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      dependencies: [test_dep, gmp_dep, otreg_internal_dep]),
    suite: 'portable', timeout: 0)
endforeach
