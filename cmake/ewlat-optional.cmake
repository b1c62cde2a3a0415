# What ewlat can use but does not need. It serves the build and the installed package, so that each consumer gets the
# OpenMP, HDF5 and MPI of its own compiler.
#
#   ewlat::ewlat         gains OpenMP, unless EWLAT_OPENMP is OFF
#   ewlat::native        the flags for full speed on this machine's processor
#   ewlat::precompiled   the slow parts, compiled once in the consumer's build. It brings ewlat::native, unless
#                        EWLAT_NATIVE is OFF, since it and its users must agree on the SIMD width
#   ewlat::hdf5          for ext/checkpoint.hpp and ext/snapshot.hpp, if HDF5 is found
#   ewlat::mpi           for ext/mpi.hpp, if MPI is found

function(ewlat_add_openmp core)
  if(EWLAT_OPENMP OR NOT DEFINED EWLAT_OPENMP)
    find_package(OpenMP QUIET COMPONENTS CXX)
    if(OpenMP_CXX_FOUND)
      # By value, since an imported target of this folder is not visible to the folders above it.
      separate_arguments(flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
      list(JOIN flags " " flags)
      target_compile_options(${core} INTERFACE "$<BUILD_INTERFACE:$<$<COMPILE_LANGUAGE:CXX>:SHELL:${flags}>>")
      target_link_libraries(${core} INTERFACE "$<BUILD_INTERFACE:${OpenMP_CXX_LIBRARIES}>")
      target_include_directories(${core} SYSTEM INTERFACE "$<BUILD_INTERFACE:${OpenMP_CXX_INCLUDE_DIRS}>")
    else()
      message(STATUS "ewlat: OpenMP was not found, so ewlat runs on one thread")
    endif()
  endif()
endfunction()

function(ewlat_add_optional_targets)
  if(TARGET ewlat::native)  # another folder has found the package before
    return()
  endif()
  include(CheckCXXCompilerFlag)
  set(CMAKE_REQUIRED_QUIET ON)
  add_library(ewlat::native INTERFACE IMPORTED GLOBAL)
  check_cxx_compiler_flag(-march=native EWLAT_HAS_MARCH_NATIVE)
  target_link_libraries(ewlat::native INTERFACE ewlat::ewlat)
  target_compile_options(ewlat::native INTERFACE $<$<BOOL:${EWLAT_HAS_MARCH_NATIVE}>:-march=native> -ffp-contract=fast)

  add_library(ewlat_precompiled STATIC EXCLUDE_FROM_ALL "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/precompiled.cpp")
  add_library(ewlat::precompiled ALIAS ewlat_precompiled)
  set_target_properties(ewlat_precompiled PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_compile_definitions(ewlat_precompiled INTERFACE EWLAT_PRECOMPILED)
  target_link_libraries(ewlat_precompiled PUBLIC ewlat::ewlat)
  if(EWLAT_NATIVE OR NOT DEFINED EWLAT_NATIVE)
    target_link_libraries(ewlat_precompiled PUBLIC ewlat::native)
  endif()

  ewlat_environment(environment)
  list(PREPEND CMAKE_PREFIX_PATH ${environment})
  if(CMAKE_C_COMPILER_LOADED)
    find_package(HDF5 1.10.5 QUIET COMPONENTS C)
  endif()

  if(EWLAT_MPI OR NOT DEFINED EWLAT_MPI OR HDF5_IS_PARALLEL)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI QUIET COMPONENTS CXX)
    if(MPI_CXX_FOUND AND (EWLAT_MPI OR NOT DEFINED EWLAT_MPI))
      add_library(ewlat::mpi INTERFACE IMPORTED GLOBAL)
      target_link_libraries(ewlat::mpi INTERFACE ewlat::ewlat MPI::MPI_CXX)
    endif()
  endif()

  if(HDF5_IS_PARALLEL AND NOT MPI_CXX_FOUND)
    message(STATUS "ewlat: the HDF5 in ${HDF5_INCLUDE_DIRS} is a parallel one, and needs its MPI, which was not found")
  elseif(HDF5_FOUND)
    add_library(ewlat::hdf5 INTERFACE IMPORTED GLOBAL)
    target_link_libraries(ewlat::hdf5 INTERFACE ewlat::ewlat HDF5::HDF5)
    find_path(EWLAT_LZF_INCLUDE_DIR lzf.h PATH_SUFFIXES liblzf)
    find_library(EWLAT_LZF_LIBRARY lzf)
    if(EWLAT_LZF_INCLUDE_DIR AND EWLAT_LZF_LIBRARY)
      target_compile_definitions(ewlat::hdf5 INTERFACE EWLAT_WITH_LZF)
      target_include_directories(ewlat::hdf5 INTERFACE ${EWLAT_LZF_INCLUDE_DIR})
      target_link_libraries(ewlat::hdf5 INTERFACE ${EWLAT_LZF_LIBRARY})
    endif()
    if(HDF5_IS_PARALLEL)  # its header includes mpi.h
      target_link_libraries(ewlat::hdf5 INTERFACE MPI::MPI_CXX)
    endif()
  endif()
endfunction()

get_target_property(ewlat_core ewlat::ewlat ALIASED_TARGET)
if(NOT ewlat_core)
  set(ewlat_core ewlat::ewlat)
endif()
ewlat_add_openmp(${ewlat_core})  # before C is enabled, whose compiler may have another runtime of the same name
include(CheckLanguage)
check_language(C)  # FindHDF5 needs it
if(CMAKE_C_COMPILER)
  enable_language(C)
endif()
ewlat_add_optional_targets()
if(NOT PROJECT_NAME STREQUAL "ewlat" OR NOT PROJECT_IS_TOP_LEVEL)
  message(STATUS "ewlat: for full speed, build as Release and link ewlat::native, which adds -march=native")
endif()
