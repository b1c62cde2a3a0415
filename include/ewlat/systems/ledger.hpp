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
  explicit Ledger(Tally zero) : zero_(std::move(zero)) {}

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
    if (!table.empty()) file.array(name, {std::ssize(rows_), width(zero_.grids())}, table);
  }

  void load(const ArchiveReader& file, const std::string& name) {
    rows_.clear();
    const Index grids = file.format() < 3 ? Tally::usual_grids : zero_.grids();
    std::vector<double> table(file.length(name) * width(grids));
    if (!table.empty()) file.array(name, {file.length(name), width(grids)}, std::span(table));
    for (auto row = table.begin(); row != table.end(); row += width(grids)) {
      Tally tally = zero_;
      for (Index i = 0; i < tally.groups() * tally.components(); ++i)
        std::copy_n(row + 2 + i * grids, grids, &tally.numbers()[i * tally.grids()]);
      bank(file.whole(name, row[0]), file.whole(name, row[1], std::numeric_limits<Index>::max() / 2), tally);
    }
  }

 private:
  struct Row {
    Index fields;
    Tally tally;
  };

  [[nodiscard]] Index width(Index grids) const { return 2 + grids * zero_.groups() * zero_.components(); }

  Tally zero_;
  std::map<Index, Row> rows_;
};

}  // namespace ewlat::detail
