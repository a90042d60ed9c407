lib_sources += files('error.c', 'memory.c', 'parallel.c', 'status.c')
