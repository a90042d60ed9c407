# Finds SuiteSparse: by pkg-config, by CMake, or else on the compiler's own paths, since version 5
# has files for neither. All its parts are found in the same way, so that they come from one place.
suitesparse = {'CHOLMOD': not_found, 'UMFPACK': not_found, 'SuiteSparse_config': not_found}
cholmod_dep = not_found
if get_option('cholmod').disabled() and examples_option.disabled()
  subdir_done()
endif

found_by = 'compiler'
foreach method : ['pkg-config', 'cmake']
  if dependency('CHOLMOD', method: method, required: false).found()
    found_by = method
    break
  endif
endforeach

# The package, its target in CMake, and its library.
foreach part : [
  ['CHOLMOD', 'SuiteSparse::CHOLMOD', 'cholmod'],
  ['UMFPACK', 'SuiteSparse::UMFPACK', 'umfpack'],
  ['SuiteSparse_config', 'SuiteSparse::SuiteSparseConfig', 'suitesparseconfig'],
]
  if found_by == 'compiler'
    header = cc.has_header('cholmod.h') ? 'cholmod.h' : 'suitesparse/cholmod.h'
    found = cc.find_library(part[2], has_headers: header, required: false)
  elif found_by == 'cmake'
    found = dependency(part[0], method: found_by, modules: part[1], required: false)
  else
    found = dependency(part[0], method: found_by, required: false)
  endif
  suitesparse += {part[0]: found}
endforeach

if get_option('cholmod').require(suitesparse['CHOLMOD'].found(),
                                 error_message: 'CHOLMOD was not found').allowed()
  cholmod_dep = suitesparse['CHOLMOD']
endif

# The flags of the caller or of BLAS may still put another header first.
if cholmod_dep.found() and meson.can_run_host_binaries()
  versions = cc.run(files('same_version.c'), name: 'CHOLMOD\'s header and library agree',
    dependencies: [cholmod_dep, lapack_dep, blas_dep])
  if versions.compiled() and versions.returncode() == 1
    error(versions.stdout(), 'Point PKG_CONFIG_PATH at one installation, or set -Dcholmod=disabled.')
  endif
endif
