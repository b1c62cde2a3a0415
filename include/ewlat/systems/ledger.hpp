// An ensemble that is larger than the memory goes through time in several passes, each with a range of its fields. All
// but the last *bank* their tally of each measurement at each measured step, and the last finds the sum here.
#pragma once

#include <algorithm>
#include <ewlat/core/archive.hpp>
#include <ewlat/systems/tally.hpp>
#include <limits>
#include <map>

namespace ewlat::detail {

/// The banked tallies of one measurement.
class Ledger {
 public:
  Ledger(Index groups, Index components) : zero_(groups, components) {}

  /// The tally banked at a step is that of the fields from 0 up to this number.
  [[nodiscard]] Index fields_at(Index step) const { return rows_.contains(step) ? rows_.at(step).fields : 0; }
  [[nodiscard]] const Tally& at(Index step) const { return rows_.contains(step) ? rows_.at(step).tally : zero_; }

  /// Adds the tally of the fields from fields_at(step) up to `end`.
  void bank(Index step, Index end, const Tally& tally) { rows_.insert_or_assign(step, Row{end, at(step) + tally}); }

  /// As a table whose rows hold the step, fields_at(step), and the numbers of the tally.
  void save(ArchiveWriter& file, const std::string& name) const {
    std::vector<double> table;
    for (const auto& [step, row] : rows_) {
      table.insert(table.end(), {static_cast<double>(step), static_cast<double>(row.fields)});
      table.insert(table.end(), row.tally.numbers().begin(), row.tally.numbers().end());
    }
    if (!table.empty()) file.array(name, {std::ssize(rows_), width()}, table);
  }

  void load(const ArchiveReader& file, const std::string& name) {
    rows_.clear();
    std::vector<double> table(file.length(name) * width());
    if (!table.empty()) file.array(name, {file.length(name), width()}, std::span(table));
    for (auto row = table.begin(); row != table.end(); row += width()) {
      Tally tally = zero_;
      std::copy(row + 2, row + width(), tally.numbers().begin());
      bank(file.whole(name, row[0]), file.whole(name, row[1], std::numeric_limits<Index>::max() / 2), tally);
    }
  }

 private:
  struct Row {
    Index fields;
    Tally tally;
  };

  [[nodiscard]] Index width() const { return 2 + std::ssize(zero_.numbers()); }

  Tally zero_;
  std::map<Index, Row> rows_;
};

}  // namespace ewlat::detail
