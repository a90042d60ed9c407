spatial_peers = static_library('spatial-peers', 'cgal_peer.cpp', 'voro_peer.cpp',
  cpp_args: ['-DNDEBUG', cxx.get_supported_arguments('-march=native')],
  include_directories: '..',
  override_options: ['optimization=3', 'debug=false'])

executable('space', 'space.cpp', 'inputs.cpp',
  include_directories: '..',
  link_with: spatial_peers,
  dependencies: [otreg_dep, dependency('gmp'), dependency('mpfr'), cxx.find_library('voro++')])
