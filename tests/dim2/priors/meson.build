specimen_dep = declare_dependency(
  link_with: static_library('specimen', 'results.c', 'specimen.c',
    dependencies: [oracle_dep, otreg_dep]),
  dependencies: [oracle_dep, otreg_dep])

foreach name, suites : {
  'function': ['portable'],
  'inputs': ['portable'],
  'pieces': ['portable'],
  'large': ['threads'],
  'map': ['portable', 'threads'],
  'methods': [],
  'polygon': ['portable'],
  'refusals': [],
  'rings': ['portable'],
}
  test('prior ' + name, executable('test_' + name, 'test_' + name + '.c', dependencies: specimen_dep),
    suite: suites, timeout: 0)
endforeach

# These take more cases in the slow suite.
foreach name : ['degenerate', 'filters', 'hard']
  foreach variant : [['', 1, 'portable'], ['_long', 15, 'slow']]
    test('prior ' + name + variant[0],
      executable('test_' + name + variant[0], 'test_' + name + '.c',
        c_args: '-DEFFORT=@0@'.format(variant[1]), dependencies: specimen_dep),
      suite: variant[2], timeout: 0)
  endforeach
endforeach
