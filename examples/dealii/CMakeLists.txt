cmake_minimum_required(VERSION 3.13)

find_package(deal.II 9.4 REQUIRED)
deal_ii_initialize_cached_variables()
project(control CXX)
find_package(otreg 1.0 REQUIRED)

add_executable(control control.cc)
deal_ii_setup_target(control)
target_link_libraries(control otreg::otreg)
