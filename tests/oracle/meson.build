oracle_dep = declare_dependency(
  link_with: static_library('oracle',
    'compare.c', 'configuration.c', 'exact.c', 'integrals.c', 'polygons.c', 'priors.c',
    dependencies: [check_dep, gmp_dep], include_directories: ['..', public_includes]),
  dependencies: [gmp_dep, test_dep])

test('oracle', executable('test_oracle', 'test_oracle.c', dependencies: [oracle_dep, otreg_dep]))
