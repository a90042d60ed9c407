lib_sources += files('../geometry/outline.c', 'polygon.c', 'prior.c')
