oracle3_dep = declare_dependency(
  link_with: static_library('oracle3',
    'compare.c', 'elements.c', 'integrals.c', 'polytope.c', 'simplices.c',
    dependencies: oracle_dep, include_directories: public_includes),
  dependencies: oracle_dep)

test('oracle-3d', executable('test_oracle', 'test_oracle.c', dependencies: [oracle3_dep, otreg_dep]))
