lib_sources += files('cells.c', 'configuration.c', 'handle.c', 'private_interface.c', 'results.c', 'sites.c', 'theta.c', 'transport.c', 'weights.c')
