# The program release_1, which runs the one of release-1/ that its argument names. They are compiled as one unit, since
# they instantiate the same templates.
file(GLOB examples CONFIGURE_DEPENDS release-1/examples/*.cpp)
file(GLOB topics CONFIGURE_DEPENDS release-1/*.cpp)
if(NOT TARGET ewlat::mpi)
  list(FILTER topics EXCLUDE REGEX "/mpi\\.cpp$")
endif()

set(unit "#include <string_view>\n")
set(choices "")
foreach(source IN LISTS topics)
  get_filename_component(name ${source} NAME_WE)
  string(APPEND unit "#include \"${source}\"\n")
  string(APPEND choices "  if (name == \"${name}\") return pinned::${name}::run(), 0;\n")
endforeach()
# Only main() may end without a return, so `int main()` becomes a declaration and then a void function.
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  string(APPEND unit "#define main unused_${name}(); void run_${name}\n#include \"${source}\"\n#undef main\n")
  string(APPEND choices "  if (name == \"${name}\") return run_${name}(), 0;\n")
endforeach()
string(APPEND unit "int main(int argc, char** argv) {\n  const std::string_view name = argc > 1 ? argv[1] : \"\";\n"
       "${choices}  return 2;\n}\n")
file(CONFIGURE OUTPUT release_1.cpp CONTENT "${unit}" @ONLY)

add_executable(release_1 ${CMAKE_CURRENT_BINARY_DIR}/release_1.cpp)
target_link_libraries(release_1 PRIVATE ewlat_own ewlat::hdf5 $<TARGET_NAME_IF_EXISTS:ewlat::mpi>)
target_compile_options(release_1 PRIVATE $<$<CONFIG:Release>:-O1>)
