cube_example = executable('cube', 'cube.c', 'poisson.c',
  include_directories: '..', link_with: memory_library, dependencies: [otreg_dep, m_dep])
