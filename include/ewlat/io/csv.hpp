// A table of observables as comma-separated values.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <ewlat/measure/columns.hpp>
#include <ostream>
#include <string>
#include <tuple>

namespace ewlat {
namespace detail {

/// 14 significant digits, whatever the locale.
inline std::string csv_number(double value) {
  if (std::isnan(value)) return "nan";
  std::array<char, 32> digits{};
  const auto end =
      std::to_chars(digits.begin(), digits.end(), value == 0 ? 0.0 : value, std::chars_format::general, 14);
  return {digits.begin(), end.ptr};
}

}  // namespace detail

/// An observer that writes a header line at once, and then a row at each call: mH_t and the given columns. Each line is
/// flushed. The stream must outlive the table.
template <detail::Named... Columns>
class CsvTable {
 public:
  explicit CsvTable(std::ostream& out, Columns... columns) : out_(&out), columns_(columns...) {
    write((std::string("mH_t") + ... + ("," + std::string(std::string_view(columns.name)))));
  }

  template <std::derived_from<detail::BosonState> S>
  void operator()(const S& system) {
    std::string row = detail::csv_number(system.model().bosons.am_h * system.time());
    std::apply([&](auto&... column) { ((row += "," + cell(column, system)), ...); }, columns_);
    write(row);
  }

 private:
  template <class Column, class S>
  static std::string cell(Column& column, const S& system) {
    static_assert(Observable<Column, S>, "this column is no ewlat::Observable here: column(system) must give a number");
    if constexpr (Observable<Column, S>) return detail::csv_number(column(system));
    return {};
  }

  void write(const std::string& line) {
    if (!(*out_ << line + '\n' << std::flush)) throw WriteError("the table could not be written: is the disk full?");
  }

  std::ostream* out_;
  std::tuple<Columns...> columns_;
};

}  // namespace ewlat
