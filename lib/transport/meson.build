lib_sources += files('cells.c', 'configuration.c', 'handle.c', 'results.c', 'sites.c', 'transport.c', 'weights.c')
