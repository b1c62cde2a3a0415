# The header-only dependencies: those of the system if they are there, and otherwise pinned downloads.
include(FetchContent)
include(${CMAKE_CURRENT_LIST_DIR}/ewlat-headers.cmake)

# Downloads a library without running its build, and sets `result` to its include folder.
function(ewlat_fetch name repository tag folder result)
  message(STATUS "ewlat: ${name} was not found, so ${tag} is fetched from ${repository}")
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON SOURCE_SUBDIR headers-only)
  FetchContent_MakeAvailable(${name})
  FetchContent_GetProperties(${name} SOURCE_DIR source)
  set(${result} "${source}/${folder}" PARENT_SCOPE)
endfunction()

set(EWLAT_DEPENDENCY_INCLUDES "")
set(EWLAT_FETCHED_INCLUDES "")
macro(ewlat_require name repository tag folder)
  ewlat_find_headers(${name} found)
  if(NOT found)
    ewlat_fetch(${name} ${repository} ${tag} ${folder} found)
    list(APPEND EWLAT_FETCHED_INCLUDES "${found}")
  endif()
  list(APPEND EWLAT_DEPENDENCY_INCLUDES ${found})
endmacro()

ewlat_require(xsimd https://github.com/xtensor-stack/xsimd.git 13.2.0 include)
ewlat_require(Eigen3 https://gitlab.com/libeigen/eigen.git 3.4.0 .)
ewlat_require(Random123 https://github.com/DEShawResearch/random123.git v1.14.0 include)
