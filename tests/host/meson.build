scene_dep = declare_dependency(
  link_with: static_library('scene', 'scene.c', include_directories: public_includes),
  dependencies: test_dep)

# Each of these also fails if anything is printed.
silently = find_program('silently')
foreach name, suites : {
  'bad_priors': [],
  'bad_transports': [],
  'bad_solvers': [],
  'combinations': [],
  'environment': [],
  'reentry': [],
  'threads': ['threads'],
}
  test('host ' + name, silently,
    args: executable('test_' + name, 'test_' + name + '.c',
      dependencies: [scene_dep, otreg_dep, openmp_dep, dependency('threads')]),
    suite: suites, timeout: 0)
endforeach

foreach name, large : {'memory': false, 'memory_on_threads': true}
  test('host ' + name, silently,
    args: executable('test_' + name, 'test_memory.c', 'heap.c',
      c_args: [
        '-DOTR_HAVE_CHOLMOD=@0@'.format(cholmod_dep.found().to_int()),
        '-DLARGE=@0@'.format(large.to_int()),
      ],
      link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
      override_options: 'b_lto=false',
      dependencies: [
        scene_dep, otreg_internal_dep,
        suitesparse['SuiteSparse_config'],
      ]),
    priority: 1, # the longest of the quick tests, so it starts first
    suite: large ? ['slow'] : [], timeout: 0)
endforeach

if get_option('default_library') != 'static'
  test('host symbols', find_program('check_symbols'), args: libotreg)
endif
