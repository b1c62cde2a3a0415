// What would mend a line of a parameter file that is not TOML.
#pragma once

#include <string>

namespace program {

/// `line` is as typed, without a comment, and `complaint` is the parser's. A cure that ends in "write KEY = VALUE" can
/// be pasted, and means what was typed. Refuses a key that the program lacks, as find_option() does.
std::string cure_for(const std::string& line, const std::string& complaint, const std::string& program,
                     const std::string& origin);

}  // namespace program
