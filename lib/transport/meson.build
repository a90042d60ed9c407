lib_sources += files('cells.c', 'configuration.c', 'handle.c', 'results.c', 'transport.c', 'weights.c')
