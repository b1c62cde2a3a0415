find_package(Boost QUIET CONFIG COMPONENTS unit_test_framework)
if(NOT TARGET Boost::unit_test_framework)
  message(STATUS "ewlat: Boost.Test was not found (Debian: libboost-test-dev), so there are no tests")
  return()
endif()

# Every folder holds tests of the library, but for the two that are tested from outside.
file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "^(install|programs)/")
set(suites "")
foreach(source IN LISTS sources)
  file(READ ${source} text)
  if(NOT TARGET ewlat::hdf5 AND text MATCHES "<ewlat/ext/(checkpoint|snapshot|start_file|hdf5)")
    list(REMOVE_ITEM sources ${source})
    continue()
  endif()
  string(REGEX MATCHALL "\nBOOST_(AUTO|FIXTURE)_TEST_SUITE\\([A-Za-z0-9_]+" found "${text}")
  if(NOT found)
    message(FATAL_ERROR "tests/${source} has no BOOST_AUTO_TEST_SUITE, so its cases would never run")
  endif()
  list(TRANSFORM found REPLACE ".*\\(" "")
  list(APPEND suites ${found})
endforeach()
list(REMOVE_DUPLICATES suites)

# The files of tests parse and instantiate much the same of the library, so they are compiled in large units.
add_executable(ewlat_tests main.cpp ${sources})
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(ewlat_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
# The kernels that take the time are in ewlat::precompiled, with the flags of a release.
target_compile_options(ewlat_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_include_directories(ewlat_tests PRIVATE .)
target_compile_definitions(ewlat_tests PRIVATE EWLAT_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_link_libraries(ewlat_tests PRIVATE ewlat_own Boost::unit_test_framework $<TARGET_NAME_IF_EXISTS:ewlat::hdf5>)

set(EWLAT_SLOW_TESTS ON CACHE BOOL "Run the tests that take many seconds of arithmetic")
mark_as_advanced(EWLAT_SLOW_TESTS)
# Tests run side by side, so a thread that waits must not spin.
set(environment OMP_WAIT_POLICY=passive)
foreach(suite IN LISTS suites)
  add_test(NAME ${suite} COMMAND ewlat_tests --run_test=${suite} $<$<NOT:$<BOOL:${EWLAT_SLOW_TESTS}>>:--run_test=!@slow>
           COMMAND_EXPAND_LISTS)
  set_tests_properties(${suite} PROPERTIES LABELS "library;quick" ENVIRONMENT "${environment}" TIMEOUT 900)
endforeach()

# The programs and the installation are tested from outside, in Python.
execute_process(COMMAND "${EWLAT_PYTHON}" -c "import h5py" RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
if(NOT status EQUAL 0)
  message(STATUS "ewlat: the tests of the programs are left out; they need python3 with h5py and matplotlib")
  return()
endif()

add_executable(trial programs/trial.cpp)
target_link_libraries(trial PRIVATE ewlat_front_end)
target_compile_options(trial PRIVATE $<$<CONFIG:Release>:-O1>)

# The slowest start first.
set(cost_install 300)
set(cost_programs 50)
list(APPEND environment EWLAT_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR})
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS programs/test_*.py install/test_*.py)
foreach(module IN LISTS modules)
  string(REGEX REPLACE "(.*)/test_(.*)\\.py" "\\1.\\2" name ${module})
  string(REGEX REPLACE "/.*" "" label ${module})
  add_test(NAME ${name} COMMAND ${EWLAT_PYTHON} -m unittest -v ${module} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} ENVIRONMENT "${environment}" TIMEOUT 1500
                       COST ${cost_${label}})
endforeach()
set_property(TEST programs.input programs.stored programs.defaults programs.keeping APPEND PROPERTY LABELS quick)
