// Parameter files: TOML, as people save and type it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "options.hpp"

namespace program {

inline constexpr std::size_t largest_parameter_file = 1'000'000;  ///< bytes
inline constexpr int deepest_nesting = 8;

/// The text of a file as UTF-8 with plain line ends, whether it was saved so or as UTF-16, with or without a mark.
std::string read_text_file(const std::filesystem::path& path);

/// The values in the text of a parameter file. A refusal names the file, the line and the cure.
GivenValues parse_parameters(const std::string& program, const std::string& text, const std::string& file_name);

}  // namespace program
