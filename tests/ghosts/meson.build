foreach name : ['periodic', 'periodic_solves', 'bad_periodic']
  test(name.replace('_', ' '),
    executable('test_' + name, 'test_' + name + '.c', 'torus.c', dependencies: [oracle3_dep, otreg_dep]),
    timeout: 0)
endforeach
