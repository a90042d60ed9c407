hard_case_dep = declare_dependency(
  link_with: static_library('hard-case', 'hard_case.c', dependencies: [test_dep, otreg_dep]),
  dependencies: [test_dep, otreg_dep])

test('match', executable('test_match', 'test_match.c', dependencies: hard_case_dep), timeout: 0)

test('match hard cases',
  executable('test_hard_cases', 'test_hard_cases.c',
    c_args: ['-DN_CASES=250', '-DMAX_SITES=200'], dependencies: hard_case_dep),
  timeout: 0)
test('match larger hard cases',
  executable('test_larger_hard_cases', 'test_hard_cases.c',
    c_args: ['-DN_CASES=450', '-DMAX_SITES=5000'], dependencies: hard_case_dep),
  suite: 'slow', timeout: 0)

# Debian's Python packages load only in its own interpreter.
debian_python = find_program('/usr/bin/python3', 'python3', required: false)
if debian_python.found() and get_option('default_library') != 'static'
  test('match against POT', debian_python, args: [files('against_pot.py'), libotreg],
    suite: ['python', 'slow'], timeout: 0)
endif

if is_variable('matching_examples')
  test('match examples', find_program('python3'),
    args: [files('check_examples.py'), meson.project_build_root() / 'examples'],
    depends: matching_examples, timeout: 0)
endif
