petsc_sources = files('communicator.c', 'krylov.c', 'matrix.c', 'ranks.c', 'transport.c')
petsc_dep = dependency('PETSc', 'petsc', version: '>= 3.18', include_type: 'system',
  required: get_option('petsc'))
# PETSc's pkg-config file need not name its MPI.
mpi_dep = not petsc_dep.found() ? petsc_dep : dependency('mpi', language: 'c', include_type: 'system',
  required: get_option('petsc'))
petsc_deps = [petsc_dep, mpi_dep]
otreg_petsc_dep = dependency('', required: false)
if python_option == 'bundled' or not mpi_dep.found()
  subdir_done()
endif

petsc_version_script = meson.current_source_dir() / 'otreg-petsc.map'
libotreg_petsc = library('otreg-petsc', petsc_sources,
  c_args: lib_args,
  dependencies: [otreg_dep, petsc_deps, m_dep],
  include_directories: [public_includes, private_includes],
  gnu_symbol_visibility: 'hidden',
  link_args: [lib_link_args, '-Wl,--version-script=' + petsc_version_script],
  link_depends: petsc_version_script,
  version: meson.project_version(),
  soversion: soversion,
  install: true)

otreg_petsc_dep = declare_dependency(link_with: libotreg_petsc, dependencies: [otreg_dep, petsc_deps])
meson.override_dependency('otreg-petsc', otreg_petsc_dep)
