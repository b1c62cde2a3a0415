cmake_minimum_required(VERSION 3.22)

file(STRINGS include/ewlat/core/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(ewlat VERSION ${version} LANGUAGES CXX
        DESCRIPTION "Real-time lattice SU(2)-Higgs theory with quantum Wilson fermions")

# Inside another project, ewlat adds its targets and nothing else.
option(EWLAT_BUILD_PROGRAMS "Build the ready-made programs" ${PROJECT_IS_TOP_LEVEL})
option(EWLAT_BUILD_TESTS "Build the tests and the small examples, if Boost.Test is found" ${PROJECT_IS_TOP_LEVEL})
option(EWLAT_BUILD_BENCHMARKS "Offer the target ewlat_bench, if Google Benchmark is found" ${PROJECT_IS_TOP_LEVEL})
option(EWLAT_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})
option(EWLAT_OPENMP "Use OpenMP, if it is found" ON)
option(EWLAT_MPI "Build the programs with MPI, if it is found" ON)
option(EWLAT_NATIVE "Build the programs, tests and benchmarks for this machine's processor" ON)
option(EWLAT_WERROR "Treat warnings in the programs, tests and benchmarks as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

add_library(ewlat INTERFACE)
add_library(ewlat::ewlat ALIAS ewlat)
target_compile_features(ewlat INTERFACE cxx_std_20)
if(NOT PROJECT_IS_TOP_LEVEL)
  set(include_kind SYSTEM)
endif()
target_include_directories(ewlat ${include_kind} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(ewlat SYSTEM INTERFACE "$<BUILD_INTERFACE:${EWLAT_DEPENDENCY_INCLUDES}>")
include(cmake/ewlat-optional.cmake)

if(EWLAT_BUILD_PROGRAMS OR EWLAT_BUILD_TESTS OR EWLAT_BUILD_BENCHMARKS)
  include(cmake/own-targets.cmake)
  add_subdirectory(examples)
endif()
if(EWLAT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(EWLAT_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(EWLAT_INSTALL)
  include(cmake/install.cmake)
endif()
