// What may be wrong with a result, beyond the error that it prints.
#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

namespace ewlat {

/// Each is one line of text, which names the cause and what to change.
struct Doubts : std::vector<std::string> {
  using vector::vector;

  /// Appends those that are new.
  Doubts& operator+=(const std::vector<std::string>& more) {
    for (const std::string& doubt : more) {
      if (std::ranges::count(*this, doubt) == 0) push_back(doubt);
    }
    return *this;
  }

  /// A line "warning: …" for each.
  friend std::ostream& operator<<(std::ostream& out, const Doubts& doubts) {
    for (const std::string& doubt : doubts) out << "warning: " << doubt << '\n';
    return out;
  }
};

}  // namespace ewlat
