lib_sources += files(
  'local_diagram.c',
  'distributed/cover.c', 'distributed/distributed_diagram.c', 'distributed/extend.c',
  'distributed/messages.c', 'distributed/subdomain.c', 'distributed/verify.c',
  'periodic/copies.c', 'periodic/periodic_diagram.c', 'periodic/prior.c', 'periodic/theta.c',
  'periodic/whole_cell.c',
)
