lib_sources += files(
  'local_diagram.c',
  'periodic/copies.c', 'periodic/periodic_diagram.c', 'periodic/prior.c', 'periodic/theta.c',
  'periodic/whole_cell.c',
)
