foreach name, suites : {
  'paper_diagrams': ['portable'],
  'cells': [],
  'hard_geometry': ['portable'],
  'relocation': ['portable'],
  'history': ['threads'],
}
  test('transport ' + name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: [oracle_dep, otreg_internal_dep]),
    suite: suites, timeout: 0)
endforeach
