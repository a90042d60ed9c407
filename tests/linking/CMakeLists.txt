cmake_minimum_required(VERSION 3.13)
project(two_sites C)

find_package(otreg 1.0 REQUIRED)
add_executable(two_sites two_sites.c)
target_link_libraries(two_sites PRIVATE otreg::otreg)
