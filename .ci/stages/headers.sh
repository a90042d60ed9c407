# shellcheck shell=bash
# Each public header stands alone, in the oldest and the newest dialects, under strict warnings.
source "$(dirname "$0")/../common.sh"

need_packages gcc g++ clang

# check_header HEADER COMPILER [FLAG]...
check_header() {
    printf '#include <%s>\n#include <%s>\n' "$1" "$1" |
        "${@:2}" -I"$root/include" -fsyntax-only -pedantic -Wall -Wextra -Wconversion -Wshadow \
            -Wundef -Werror -
}

cd "$root/include" || exit
for header in otreg/*.h; do
    [[ $header != otreg/petsc.h ]] || continue # the stage petsc has its dependencies
    for compiler in gcc clang; do
        check_header "$header" "$compiler" -xc -std=c99 -Wstrict-prototypes
        check_header "$header" "$compiler" -xc -std=c2x
        check_header "$header" "$compiler" -xc++ -std=c++11
    done
done
for header in otreg/otreg.hpp otreg/cpp/*.hpp; do
    check_header "$header" g++ -xc++ -std=c++17 -Wold-style-cast
done
for standard in c++17 c++20; do
    check_header otreg/otreg.hpp clang++ -xc++ -std="$standard"
done
