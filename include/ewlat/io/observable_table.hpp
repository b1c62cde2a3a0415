// A table of observables as numbers: what CsvTable writes, read back.
#pragma once

#include <algorithm>
#include <cmath>
#include <ewlat/io/csv.hpp>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ewlat {

struct ObservableTable {
  ObservableTable() = default;
  ObservableTable(std::vector<std::string> columns, std::vector<std::vector<double>> values)
      : names(std::move(columns)), rows(std::move(values)) {}
  /// From CSV, whose cells may be quoted. A row without its line end, or without a cell for each name, is left out.
  explicit ObservableTable(std::string_view csv);

  /// Empty if there is no column of this name.
  [[nodiscard]] std::vector<double> column(std::string_view name) const;
  /// As CsvTable would write it: the header line, and then the rows.
  [[nodiscard]] std::string csv() const { return csv_header() + csv_rows(); }
  [[nodiscard]] std::string csv_header() const;
  [[nodiscard]] std::string csv_rows() const;

  /// Appends a column. The first one sets the number of rows.
  void add_column(std::string name, const std::vector<double>& values);

  std::vector<std::string> names;
  std::vector<std::vector<double>> rows;  ///< NaN for a cell that is not a number
};

namespace detail {

/// Writes tables with the same columns one below the other, and flushes each. The stream must outlive it.
class TableStream {
 public:
  explicit TableStream(std::ostream& out) : out_(&out) {}
  void write(const ObservableTable& table);

 private:
  std::ostream* out_;
  bool begun_ = false;
};

inline std::vector<double> required_column(const ObservableTable& table, std::string_view name) {
  std::vector<double> values = table.column(name);
  require(!values.empty(), "the table of a run has no rows with the column ", name);
  return values;
}

}  // namespace detail

#if EWLAT_DEFINITIONS

namespace detail {

EWLAT_INLINE void TableStream::write(const ObservableTable& table) {
  write_csv_line(*out_, std::exchange(begun_, true) ? table.csv_rows() : table.csv());
}

/// The cells of each line that has an end.
inline std::vector<std::vector<std::string>> csv_lines(std::string_view text) {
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

/// `reader` has the classic locale, as a cell does whatever the user's is.
inline double cell_value(const std::string& cell, std::istringstream& reader) {
  if (cell == "inf" || cell == "-inf") return cell == "inf" ? HUGE_VAL : -HUGE_VAL;
  reader.clear();
  reader.str(cell);
  double value = 0;
  return reader >> value && reader.eof() ? value : std::nan("");
}

}  // namespace detail

EWLAT_INLINE ObservableTable::ObservableTable(std::string_view csv) {
  std::istringstream reader;
  reader.imbue(std::locale::classic());
  for (auto& cells : detail::csv_lines(csv)) {
    if (names.empty()) {
      names = std::move(cells);
    } else if (cells.size() == names.size()) {
      std::ranges::transform(cells, rows.emplace_back(cells.size()).begin(),
                             [&](const std::string& cell) { return detail::cell_value(cell, reader); });
    }
  }
}

EWLAT_INLINE std::vector<double> ObservableTable::column(std::string_view name) const {
  const auto place = std::ranges::find(names, name);
  if (place == names.end()) return {};
  std::vector<double> values(rows.size());
  std::ranges::transform(rows, values.begin(), [&](const auto& row) { return row[place - names.begin()]; });
  return values;
}

EWLAT_INLINE std::string ObservableTable::csv_header() const { return detail::csv_line(names); }

EWLAT_INLINE std::string ObservableTable::csv_rows() const {
  std::string text;
  for (const std::vector<double>& row : rows) text += detail::csv_line(row);
  return text;
}

EWLAT_INLINE void ObservableTable::add_column(std::string name, const std::vector<double>& values) {
  if (names.empty()) rows.resize(values.size());
  detail::require(values.size() == rows.size(), "the column ", name, " has ", values.size(),
                  " values, but the table has ", rows.size(), " rows");
  names.push_back(std::move(name));
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].push_back(values[i]);
}

#endif

}  // namespace ewlat
