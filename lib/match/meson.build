lib_sources += files(
  'anchors.c', 'copy.c', 'interpolate.c', 'islands.c', 'level.c', 'match.c', 'newton.c',
  'revive.c', 'search.c', 'start.c')
