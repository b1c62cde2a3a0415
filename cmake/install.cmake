# cmake --install, find_package(ewlat), and cpack.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/ewlat)

install(DIRECTORY include/ewlat TYPE INCLUDE)
install(TARGETS ewlat EXPORT ewlat-targets)
install(EXPORT ewlat-targets NAMESPACE ewlat:: DESTINATION ${package_folder})

# Dependencies that had to be fetched travel with the package.
set(bundled_folder ${CMAKE_INSTALL_INCLUDEDIR}/ewlat-dependencies)
foreach(folder IN LISTS EWLAT_FETCHED_INCLUDES)
  foreach(part xsimd Eigen unsupported Random123)
    if(IS_DIRECTORY ${folder}/${part})
      install(DIRECTORY ${folder}/${part} DESTINATION ${bundled_folder})
    endif()
  endforeach()
endforeach()

configure_package_config_file(cmake/ewlat-config.cmake.in ewlat-config.cmake INSTALL_DESTINATION ${package_folder}
                              PATH_VARS bundled_folder NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(ewlat-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/ewlat-config.cmake ${PROJECT_BINARY_DIR}/ewlat-config-version.cmake
              cmake/ewlat-headers.cmake cmake/ewlat-optional.cmake cmake/precompiled.cpp
        DESTINATION ${package_folder})
install(FILES LICENSE README.md CHANGELOG.md CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/;/build[^/]*/;/runs/")
  include(CPack)
endif()
