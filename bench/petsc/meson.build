if otreg_petsc_dep.found()
  executable('scaling', 'scaling.c', 'traffic.c', dependencies: [otreg_petsc_dep, m_dep],
    export_dynamic: true)
endif
