lib_sources += files('hilbert.c', 'sites.c')
