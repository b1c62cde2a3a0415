# The flags of the programs, examples, tests and benchmarks. None reaches a consumer of the library.
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # so that the libraries compile beside ewlat::precompiled, and do not wait for it
# -O3 makes the kernels no faster, and the build slower.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(warnings -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${EWLAT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  list(APPEND warnings -Wno-maybe-uninitialized)  # its own AVX-512 intrinsics set it off, wherever Eigen uses them
endif()
target_compile_options(ewlat_precompiled PRIVATE ${warnings})
set_target_properties(ewlat_precompiled PROPERTIES CXX_EXTENSIONS OFF)

add_library(ewlat_own INTERFACE)
target_link_libraries(ewlat_own INTERFACE ewlat::precompiled)
target_compile_options(ewlat_own INTERFACE ${warnings})
