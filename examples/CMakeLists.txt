# The small programs. Each is built on request, or with the tests.
file(GLOB small_programs CONFIGURE_DEPENDS library/*.cpp)
foreach(source IN LISTS small_programs)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ewlat_own)
  if(NOT EWLAT_BUILD_TESTS)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endforeach()

if(NOT EWLAT_BUILD_PROGRAMS)
  return()
endif()
if(NOT TARGET ewlat::hdf5)
  message(FATAL_ERROR "The programs need HDF5 (Debian: libhdf5-dev). Install it, set HDF5_ROOT, or configure with "
                      "-DEWLAT_BUILD_PROGRAMS=OFF for the library alone.")
endif()

# Two halves of the front end, each compiled as one unit: the input needs no physics, and the rest no parser.
add_library(ewlat_input STATIC common/command_line.cpp common/options.cpp common/parameter_file.cpp
            common/settings.cpp common/text.cpp common/text_file.cpp)
add_library(ewlat_front_end STATIC common/energy_report.cpp common/flavour_settings.cpp common/plan.cpp
            common/process.cpp common/progress.cpp common/resume.cpp common/run.cpp common/run_folder.cpp
            common/runner.cpp common/table.cpp)
set_target_properties(ewlat_input ewlat_front_end PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(ewlat_input PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(ewlat_front_end PRIVATE $<$<CONFIG:Release>:-O1>)
target_include_directories(ewlat_input PUBLIC .)
target_link_libraries(ewlat_input PUBLIC ewlat_own)
target_link_libraries(ewlat_front_end PUBLIC ewlat_input ewlat::hdf5)
if(TARGET ewlat::mpi)
  target_link_libraries(ewlat_front_end PRIVATE ewlat::mpi)
  target_compile_definitions(ewlat_front_end PRIVATE EWLAT_WITH_MPI)
endif()

macro(ewlat_parser name target repository tag)
  find_package(${name} QUIET CONFIG)
  if(TARGET ${target})
    target_link_libraries(ewlat_input PRIVATE ${target})
  else()
    ewlat_fetch(${name} ${repository} ${tag} include found)
    target_include_directories(ewlat_input SYSTEM PRIVATE ${found})
  endif()
endmacro()
ewlat_parser(CLI11 CLI11::CLI11 https://github.com/CLIUtils/CLI11.git v2.1.2)
ewlat_parser(tomlplusplus tomlplusplus::tomlplusplus https://github.com/marzer/tomlplusplus.git v3.3.0)

foreach(name sphaleron tachyonic)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ewlat_front_end)
  if(EWLAT_INSTALL)
    install(PROGRAMS $<TARGET_FILE:${name}> TYPE BIN RENAME ewlat-${name})
  endif()
endforeach()

if(EWLAT_INSTALL)
  foreach(script plot asymmetry)
    install(PROGRAMS python/launch TYPE BIN RENAME ewlat-${script})
  endforeach()
  install(DIRECTORY python/ewlat_tools DESTINATION ${CMAKE_INSTALL_BINDIR}/../share/ewlat/python
          PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY parameters DESTINATION ${CMAKE_INSTALL_DATADIR}/ewlat)
endif()
