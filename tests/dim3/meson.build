subdir('oracle3')

layouts_dep = declare_dependency(
  link_with: static_library('layouts', 'layouts.c', dependencies: test_dep),
  dependencies: [oracle3_dep, otreg_dep])

foreach name : ['cells', 'history', 'polyhedra']
  test(name + '-3d', executable('test_' + name, 'test_' + name + '.c', dependencies: layouts_dep),
    timeout: 600)
endforeach
