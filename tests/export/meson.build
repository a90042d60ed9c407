test('export', executable('test_export', 'test_export.c', dependencies: [test_dep, otreg_dep]))
test('export cell prior',
  executable('test_cell_prior', 'test_cell_prior.c', dependencies: [test_dep, otreg_dep]))

# Debian's meshio loads only in Debian's own Python.
test('export read back', find_program('/usr/bin/python3', 'python3'),
  args: [
    files('read_back.py'),
    executable('write_samples', 'write_samples.c', dependencies: otreg_dep),
  ],
  suite: ['python', 'slow'], timeout: 0)
