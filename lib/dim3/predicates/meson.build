lib_sources += files('domain.c', 'exact_system.c', 'half_space.c', 'hull.c', 'orientation.c',
  'rounded_system.c')
