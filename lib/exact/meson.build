lib_sources += files('multilimb.c')
