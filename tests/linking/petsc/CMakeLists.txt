cmake_minimum_required(VERSION 3.13)
project(strips C)

find_package(otreg 1.1 REQUIRED COMPONENTS petsc)
add_executable(strips strips.c)
target_link_libraries(strips PRIVATE otreg::petsc)
