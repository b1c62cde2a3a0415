// The text of observables.csv, read back as numbers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace program {

struct Table {
  /// Cells may be quoted as in CSV. A row without its line end, or without a cell for each name, is left out.
  explicit Table(std::string_view text);

  /// Empty if there is no column of this name.
  [[nodiscard]] std::vector<double> column(std::string_view name) const;

  std::vector<std::string> names;
  std::vector<std::vector<double>> rows;  ///< NaN for a cell that is not a number
};

}  // namespace program
