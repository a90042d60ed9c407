executable('match', 'match.cpp', 'problems.cpp', dependencies: [otreg_dep, peer_dep])
