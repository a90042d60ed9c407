# These take minutes and an mpiexec that works, so they need -Dpetsc=enabled.
if not get_option('petsc').enabled()
  subdir_done()
endif

harness_dep = declare_dependency(
  link_with: static_library('harness', 'harness.c', 'layout.c', '../support/random.c',
    dependencies: petsc_deps, include_directories: ['..', public_includes]),
  dependencies: [petsc_deps, m_dep], include_directories: '..')

programs = {}
foreach name : ['diagrams', 'solves']
  programs += {name: executable('test_' + name, 'test_' + name + '.c',
    dependencies: [harness_dep, otreg_petsc_dep])}
endforeach
programs += {'bad_ranks': executable('test_bad_ranks', 'test_bad_ranks.c', '../host/heap.c', petsc_sources,
  c_args: [lib_args, '-UOTR_HAVE_CHOLMOD', '-DOTR_HAVE_CHOLMOD=0'],
  link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
  override_options: 'b_lto=false',
  dependencies: [harness_dep, otreg_internal_dep])}

# The time limit is the test for deadlocks.
foreach name, program : programs
  foreach ranks : [1, 2, 3, 4, 7, 16]
    test('@0@ on @1@ ranks'.format(name.replace('_', ' '), ranks), find_program('on_ranks'),
      args: [ranks.to_string(), program], suite: 'ranks',
      is_parallel: false, timeout: 300)
  endforeach
endforeach
