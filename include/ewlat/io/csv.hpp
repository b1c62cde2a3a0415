// A table of observables as comma-separated values.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <ewlat/io/observable.hpp>
#include <ewlat/systems/system.hpp>
#include <initializer_list>
#include <ostream>
#include <string>
#include <tuple>

namespace ewlat {
namespace detail {

/// A name is put in quotes if it has a comma, a quote or a line end.
void write_csv_header(std::ostream& out, std::initializer_list<std::string_view> names);
/// With 14 significant digits, whatever the locale.
void write_csv_row(std::ostream& out, std::initializer_list<double> values);

}  // namespace detail

/// An observer that writes a header line at once, and then a row at each call: mH_t and the given columns. Each line is
/// flushed. The stream must outlive the table.
template <detail::Named... Columns>
class CsvTable {
 public:
  explicit CsvTable(std::ostream& out, Columns... columns) : out_(&out), columns_(columns...) {
    detail::write_csv_header(out, {"mH_t", std::string_view(columns.name)...});
  }

  template <System S>
  void operator()(const S& system) {
    const double mh_t = detail::mh_t_of(system);
    std::apply([&](auto&... column) { detail::write_csv_row(*out_, {mh_t, cell(column, system)...}); }, columns_);
  }

 private:
  template <class Column, class S>
  static double cell(Column& column, const S& system) {
    static_assert(Observable<Column, S>, "this column is no ewlat::Observable here: column(system) must give a number");
    if constexpr (Observable<Column, S>) return column(system);
    return 0;
  }

  std::ostream* out_;
  std::tuple<Columns...> columns_;
};

#if EWLAT_DEFINITIONS

namespace detail {

inline std::string csv_cell(double value) {
  if (std::isnan(value)) return "nan";
  std::array<char, 32> digits{};
  const auto end =
      std::to_chars(digits.begin(), digits.end(), value == 0 ? 0.0 : value, std::chars_format::general, 14);
  return {digits.begin(), end.ptr};
}

inline std::string csv_cell(std::string_view text) {
  if (text.find_first_of(",\"\r\n") == std::string_view::npos) return std::string(text);
  std::string cell(1, '"');
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

template <class Cells>
std::string csv_line(const Cells& cells) {
  std::string line;
  for (const auto& cell : cells) line += csv_cell(cell) + ',';
  return line.substr(0, line.size() - 1) + '\n';
}

inline void write_csv_line(std::ostream& out, const std::string& line) {
  if (!(out << line << std::flush)) throw WriteError("the table could not be written: is the disk full?");
}

EWLAT_INLINE void write_csv_header(std::ostream& out, std::initializer_list<std::string_view> names) {
  write_csv_line(out, csv_line(names));
}
EWLAT_INLINE void write_csv_row(std::ostream& out, std::initializer_list<double> values) {
  write_csv_line(out, csv_line(values));
}

}  // namespace detail

#endif

}  // namespace ewlat
