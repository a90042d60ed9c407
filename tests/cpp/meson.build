if have_cpp
  test('cpp', executable('test_cpp', 'test_classes.cpp', dependencies: [otreg_dep, test_dep, dependency('threads')],
    override_options: 'optimization=0'))
endif
