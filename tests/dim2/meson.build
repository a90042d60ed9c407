subdir('predicates')
subdir('priors')
