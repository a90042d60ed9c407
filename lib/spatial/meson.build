lib_sources += files('groups.c', 'hilbert.c', 'sites.c')
