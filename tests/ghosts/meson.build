foreach name : ['periodic', 'periodic_solves', 'bad_periodic']
  test(name.replace('_', ' '),
    executable('test_' + name, 'test_' + name + '.c', 'torus.c', dependencies: [oracle3_dep, otreg_dep]),
    timeout: 0)
endforeach

test('periodic memory',
  executable('test_periodic_memory', 'test_periodic_memory.c', '../host/heap.c',
    c_args: '-DOTR_HAVE_CHOLMOD=0',
    link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
    override_options: 'b_lto=false',
    dependencies: [test_dep, otreg_internal_dep]),
  timeout: 0)
