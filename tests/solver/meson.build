solver_test_dep = declare_dependency(
  link_with: static_library('solver-support',
    'support/draw.c', 'support/objective.c', 'support/rig.c', 'support/samples.c',
    dependencies: [test_dep, otreg_dep]),
  dependencies: [test_dep, otreg_dep, lapack_dep, dependency('threads')])

foreach name, suites : {
  'bounds': [],
  'callbacks': [],
  'endings': [],
  'invariance': ['threads'],
  'methods': [],
  'model': [],
  'penalty': [],
  'reports': [],
}
  test('solver ' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: solver_test_dep),
    suite: suites, timeout: 0)
endforeach

# Each of these has a quick form and a slow one.
tracking_dep = declare_dependency(sources: 'support/tracking.c', dependencies: problems_dep)
foreach name, extra : {'counts': [problems_dep], 'random': [], 'tracking': [tracking_dep]}
  foreach suffix, suites : {'': [], '_slow': ['slow']}
    test('solver ' + name + suffix,
      executable('test_' + name + suffix, 'test_@0@.c'.format(name),
        c_args: '-DSLOW=@0@'.format(suites.length()), dependencies: [solver_test_dep, extra]),
      suite: suites, timeout: 0)
  endforeach
endforeach

test('solver comparison',
  executable('test_comparison', 'test_comparison.c', 'support/semilinear.c',
    dependencies: [solver_test_dep, problems_dep]),
  suite: 'slow', timeout: 0)
