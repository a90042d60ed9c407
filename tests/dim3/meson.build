subdir('oracle3')

dim3_dep = declare_dependency(
  link_with: static_library('dim3-support', 'layouts.c', 'specimens.c',
    dependencies: oracle3_dep, include_directories: public_includes),
  dependencies: oracle3_dep)

foreach name, suites : {
  'bad_priors': [],
  'cells': [],
  'function': [],
  'history': ['threads'],
  'locate': [],
  'meshes': ['portable', 'threads'],
  'polyhedra': ['portable'],
}
  test(name + ' in space',
    executable('test_' + name, 'test_' + name + '.c', dependencies: [dim3_dep, otreg_dep]),
    suite: suites, timeout: 0)
endforeach

foreach name, thorough : {'priors': false, 'priors_thoroughly': true}
  test(name + ' in space',
    executable('test_' + name, 'test_priors.c',
      c_args: '-DTHOROUGH=@0@'.format(thorough.to_int()), dependencies: [dim3_dep, otreg_dep]),
    suite: thorough ? ['slow'] : [], timeout: 0)
endforeach

test('memory in space',
  executable('test_memory', 'test_memory.c', '../host/heap.c',
    c_args: '-DOTR_HAVE_CHOLMOD=0',
    link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
    override_options: 'b_lto=false',
    dependencies: [dim3_dep, otreg_internal_dep]),
  timeout: 0)

test('fuzz replay in space',
  executable('test_replay', 'test_replay.c', 'fuzz.c', dependencies: [dim3_dep, otreg_dep]),
  timeout: 0)

if get_option('fuzz')
  executable('fuzz', 'fuzz.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: [dim3_dep.partial_dependency(links: true, link_args: true, includes: true),
                   check_dep, otreg_dep])
endif

if is_variable('cube_example')
  foreach size : ['quick', 'slow']
    test('cube example, ' + size, find_program('python3'),
      args: [files('check_cube.py'), cube_example, size],
      suite: size == 'slow' ? ['slow'] : [], timeout: 0)
  endforeach
endif
