cxx = meson.get_compiler('cpp')
cxx.has_header('CGAL/version.h', required: true)

# The peer is tuned for this machine; the library is built as a distribution would.
peer_dep = declare_dependency(
  link_with: static_library('peer', 'peer.cpp',
    cpp_args: ['-DNDEBUG', cxx.get_supported_arguments('-march=native')],
    override_options: ['optimization=3']),
  dependencies: [dependency('gmp'), dependency('mpfr')])

executable('diagrams', 'diagrams.cpp', 'inputs.cpp', 'standard.cpp',
  dependencies: [otreg_dep, peer_dep, problems_dep])
executable('shapes', 'shapes.cpp', dependencies: otreg_dep)
executable('moving', 'moving.cpp', dependencies: otreg_dep)
executable('priors', 'priors.cpp', dependencies: [otreg_dep, peer_dep])

foreach part : ['dim3', 'ghosts', 'petsc', 'match']
  subdir(part)
endforeach
