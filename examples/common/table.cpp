#include "table.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace program {
namespace {

/// The cells of each line that has an end.
std::vector<std::vector<std::string>> csv_lines(std::string_view text) {
  std::vector<std::vector<std::string>> lines;
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (quoted && text.substr(i, 2) == "\"\"") {
      cells.back() += text[i++];
    } else if (text[i] == '"') {
      quoted = !quoted;
    } else if (!quoted && text[i] == ',') {
      cells.emplace_back();
    } else if (!quoted && text[i] == '\n') {
      lines.push_back(std::exchange(cells, std::vector<std::string>(1)));
    } else if (quoted || text[i] != '\r') {
      cells.back() += text[i];
    }
  }
  return lines;
}

/// Unlike a parameter, a cell may be infinite.
double cell_value(const std::string& cell) {
  char* end = nullptr;
  const double value = std::strtod(cell.c_str(), &end);
  return cell.empty() || *end != '\0' ? std::nan("") : value;
}

}  // namespace

Table::Table(std::string_view text) {
  for (auto& cells : csv_lines(text)) {
    if (names.empty()) {
      names = std::move(cells);
    } else if (cells.size() == names.size()) {
      std::ranges::transform(cells, rows.emplace_back(cells.size()).begin(), cell_value);
    }
  }
}

std::vector<double> Table::column(std::string_view name) const {
  const auto place = std::ranges::find(names, name);
  if (place == names.end()) return {};
  std::vector<double> values(rows.size());
  std::ranges::transform(rows, values.begin(), [&](const auto& row) { return row[place - names.begin()]; });
  return values;
}

}  // namespace program
