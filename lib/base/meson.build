lib_sources += files('error.c', 'fenv.c', 'memory.c', 'parallel.c', 'status.c')
