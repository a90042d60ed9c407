lib_sources += files('cells.c', 'configuration.c', 'results.c', 'transport.c', 'weights.c')
