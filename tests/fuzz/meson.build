fuzz_target = files('input.c', 'target.c')

test('fuzz replay',
  executable('test_replay', 'test_replay.c', fuzz_target, dependencies: [oracle_dep, otreg_dep]),
  timeout: 0)

if get_option('fuzz')
  executable('fuzz', fuzz_target,
    link_args: '-fsanitize=fuzzer',
    dependencies: [oracle_dep.partial_dependency(links: true, link_args: true, includes: true),
                   otreg_dep])
endif
