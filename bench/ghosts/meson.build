executable('periodic', 'periodic.cpp', dependencies: otreg_dep, include_directories: '..')
