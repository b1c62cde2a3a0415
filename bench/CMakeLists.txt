find_package(benchmark QUIET CONFIG)
if(NOT TARGET benchmark::benchmark)
  return()
endif()

add_executable(ewlat_bench EXCLUDE_FROM_ALL bosons.cpp fermions.cpp machine.cpp main.cpp measurements.cpp programs.cpp
               stencil.cpp timing.cpp)
set_target_properties(ewlat_bench PROPERTIES UNITY_BUILD ON)
target_link_libraries(ewlat_bench PRIVATE ewlat_own benchmark::benchmark)
