if not problems_dep.found()
  subdir_done()
endif

paper_dep = declare_dependency(
  link_with: static_library('paper-support', 'support.c', dependencies: [test_dep, experiment_dep]),
  dependencies: [test_dep, experiment_dep])

foreach name, suite : {'optima': [], 'derivatives': [], 'fine_meshes': ['slow']}
  test('paper-' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: paper_dep),
    suite: suite, timeout: 300)
endforeach

test('examples', find_program('python3'),
  args: [files('test_examples.py'), meson.project_build_root() / 'examples'],
  depends: [minimal_example, pde_examples], timeout: 300)
