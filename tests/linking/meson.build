# A project of its own, which CI copies out of the checkout.
project('two_sites', 'c')

executable('two_sites', 'two_sites.c', dependencies: dependency('otreg', version: '>= 1.0'))
