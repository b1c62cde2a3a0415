// The version of the library. The build reads it from here.
#pragma once

#include <string_view>

namespace ewlat {

inline constexpr std::string_view version = "2.0.0";

}  // namespace ewlat
