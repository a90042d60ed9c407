public_includes = include_directories('../include')
private_includes = include_directories('.')

lib_sources = []
foreach layer : [
  'base', 'exact', 'linalg', 'spatial', 'diagram', 'dim2', 'dim3', 'ghosts',
  'transport', 'match', 'export', 'solver',
]
  subdir(layer)
endforeach

# A fused multiply-add would give other bits on other machines.
lib_args = cc.get_supported_arguments('-fno-fast-math', '-ffp-contract=off') + [
  # -Ofast allows these, and our threads write to neighbouring places.
  cc.get_supported_arguments('-fno-allow-store-data-races'),
  # These let loops over lanes be vectorised, and change no result.
  cc.get_supported_arguments('-fno-math-errno', '-fno-trapping-math'),
  '-DOTR_VERSION="@0@"'.format(meson.project_version()),
  '-DOTR_CHECK_INVARIANTS=@0@'.format(get_option('buildtype').startswith('debug').to_int()),
  '-DOTR_HAVE_CHOLMOD=@0@'.format(cholmod_dep.found().to_int()),
]
lib_deps = [cholmod_dep, lapack_dep, blas_dep, openmp_dep, m_dep]

# Linked with any of the flags that these undo, the library would switch its host to flush-to-zero
# as it is loaded. Only a later -O undoes -Ofast.
optimization = get_option('optimization')
lib_link_args = cc.get_supported_link_arguments(
  '-fno-fast-math', '-fno-unsafe-math-optimizations', '-mno-daz-ftz',
  optimization == 'plain' ? '-O2' : '-O' + optimization)

lib_settings = {
  'c_args': lib_args,
  'dependencies': lib_deps,
  'include_directories': [public_includes, private_includes],
  'gnu_symbol_visibility': 'hidden',
}
if python_option == 'bundled'
  subdir_done()
endif

soversion = 1
version_script = meson.current_source_dir() / 'otreg.map'
libotreg = library('otreg', lib_sources,
  kwargs: lib_settings,
  link_args: [lib_link_args, '-Wl,--version-script=' + version_script],
  link_depends: version_script,
  version: meson.project_version(),
  soversion: soversion,
  install: true)

otreg_dep = declare_dependency(link_with: libotreg, include_directories: public_includes)
meson.override_dependency('otreg', otreg_dep)

# For the tests of internal functions, which the shared library hides.
otreg_internal_dep = declare_dependency(
  link_with: static_library('otreg-internal',
    objects: libotreg.extract_all_objects(recursive: true), build_by_default: false),
  dependencies: lib_deps,
  include_directories: [public_includes, private_includes])
