# A project that uses ewlat in one of three ways.
cmake_minimum_required(VERSION 3.22)
project(consumer CXX)

if(CHECKOUT)
  add_subdirectory(${CHECKOUT} ewlat)
elseif(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(ewlat GIT_REPOSITORY ${GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ewlat)
else()
  find_package(ewlat 1.0 REQUIRED)
endif()

enable_testing()
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE ewlat::ewlat ${MORE_TARGETS})
