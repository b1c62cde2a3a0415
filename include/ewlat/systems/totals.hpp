// N_f, the energy, B and L of the present pass, from the tallies that the store makes as it steps.
#pragma once

#include <ewlat/systems/held_fields.hpp>
#include <ewlat/systems/ledger.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

class Totals : Total {
 public:
  Totals(const HeldFields& fields, bool prescribed)
      : fields_(fields),
        three_point_(fields.roster.equal_time() && !prescribed),
        now_(fields.roster.groups(), fields.roster.dirac().yukawa().colours() == 3 ? 4 : 2),
        at_start_(now_),
        last_tally_(now_),
        filtered_at_start_(now_) {}

  /// Fields with a time doubler average their energy over the steps n−1, n and n+1, so they must tally step n−1 too.
  [[nodiscard]] bool three_point() const { return three_point_; }
  /// Takes in the tallies of the step before one that will be recorded.
  void note(const FieldTallies& tallies) { last_tally_ = weighted(tallies); }
  /// The same for a pass that has just been drawn, where h(−1) = h(0).
  void note_start() {
    if (three_point_) note(fields_.store->energy(-1, fields_.bosons.view()));
  }

  /// Takes in the tallies of the bosons' step, and throws Breakdown unless they are finite.
  void record(const FieldTallies& tallies) {
    const Index n = fields_.bosons.step();
    now_ = weighted(tallies);
    Tally before = std::exchange(last_tally_, now_);
    if (three_point_) {
      Tally after = now_;
      fields_.bosons.preview(1, [&](const BosonView& next) { after = weighted(fields_.store->energy(n + 1, next)); });
      for (Index g = 0; g < now_.groups(); ++g) {
        for (const int part : {0, 1}) {
          double& middle = now_.parts(g, energy)[part];
          middle = (before.parts(g, energy)[part] + 2 * middle + after.parts(g, energy)[part]) / 4;
        }
      }
    } else if (fields_.roster.staggered()) {
      now_.add(0, energy, std::nan(""));
    }
    filtered_.reset();
    if (n == 0) at_start_ = now_;
    if (n == 0 && filters()) filtered_at_start_ = filtered();
    if (!std::isfinite(now_.total(number))) fields_.bosons.break_down(n, "the fermions are no longer finite");
  }

  [[nodiscard]] Tally change() const { return now_ - at_start_; }
  [[nodiscard]] bool filters() const { return fields_.setup.model.fermions.filters(); }
  [[nodiscard]] Tally filtered_change() const { return filtered() - filtered_at_start_; }
  [[nodiscard]] double number_at_start() const { return (filters() ? filtered_at_start_ : at_start_).total(number); }

  /// From the change over all the passes. With one colour, B and L are N_f.
  [[nodiscard]] FermionEstimate estimate(const Tally& whole) const {
    FermionEstimate result = whole.estimate(fields_.roster);
    if (std::isnan(result.mean[energy]) || (!energy_by_group_ && result.error[energy] != 0))
      result.error[energy] = std::nan("");
    for (std::vector<double>* part : {&result.mean, &result.error}) part->resize(leptons + 1, double{(*part)[number]});
    return result;
  }

  void save(ArchiveWriter& file) const {
    file.array("fermions/totals", shape(), now_.numbers());
    file.array("fermions/totals_at_start", shape(), at_start_.numbers());
    file.array("fermions/last_tally", shape(), last_tally_.numbers());
    if (filters()) file.array("fermions/filtered_at_start", shape(), filtered_at_start_.numbers());
    file.value("fermions/energy_by_group", energy_by_group_ ? 1 : 0);
  }

  /// `banked` takes the sums of earlier passes, which format 1 keeps in a form of its own.
  void load(const ArchiveReader& file, Ledger& banked) {
    filtered_.reset();
    if (filters()) file.array("fermions/filtered_at_start", shape(), filtered_at_start_.numbers());
    if (file.format() == 1) return load_format_1(file, banked);
    file.array("fermions/totals", shape(), now_.numbers());
    file.array("fermions/totals_at_start", shape(), at_start_.numbers());
    file.array("fermions/last_tally", shape(), last_tally_.numbers());
    energy_by_group_ = file.value("fermions/energy_by_group") != 0;
  }

 private:
  [[nodiscard]] Shape shape() const { return {now_.groups(), now_.components(), 2}; }

  /// The filter costs several steps, so it runs only when it is asked for, and once at a step.
  [[nodiscard]] const Tally& filtered() const {
    fields_.require_in_step();
    if (!filtered_)
      filtered_ = weighted(fields_.store->filtered_number(fields_.bosons.step(), fields_.bosons.view(), nullptr));
    return *filtered_;
  }

  [[nodiscard]] Tally weighted(const FieldTallies& tallies) const {
    const Roster& roster = fields_.roster;
    Tally sums(now_.groups(), now_.components());
    for (Index i = 0, f = fields_.held().begin; i < std::ssize(tallies); ++i, ++f) {
      const auto add = [&](Component total, double term) { sums.add(roster.group(f), total, roster.weight(f) * term); };
      add(number, tallies[i].number);
      add(energy, tallies[i].energy);
      if (sums.components() <= baryons) continue;
      // The two doublets of a family keep the difference of their numbers, so each has gained the family's N_f.
      add(baryons, (roster.has_leptons(f) ? 1.0 : 2.0) / 3 * tallies[i].number);
      if (roster.has_leptons(f)) add(leptons, tallies[i].number);
    }
    fields_.ranks().sum(sums.numbers());
    return sums;
  }

  /// Format 1 has N_f for each group, and then the energy of all groups together, which goes to the first group here.
  /// Its banked rows up to the step `banked_through` include the present pass.
  void load_format_1(const ArchiveReader& file, Ledger& banked) {
    const Index groups = now_.groups();
    const Index width = 2 * (groups + 1);
    const auto tally_at = [&](const double* numbers) {
      Tally tally(groups, 2);
      for (Index g = 0; g < groups; ++g) std::copy_n(numbers + 2 * g, 2, tally.parts(g, number).begin());
      std::copy_n(numbers + 2 * groups, 2, tally.parts(0, energy).begin());
      return tally;
    };
    const auto read = [&](const std::string& name) {
      std::vector<double> numbers(width);
      file.array(name, {width}, std::span(numbers));
      return tally_at(numbers.data());
    };
    now_ = read("fermions/sums");
    at_start_ = read("fermions/sums_at_start");
    last_tally_ = read("fermions/last_tally");
    energy_by_group_ = false;

    const Index rows = file.count("fermions/banked_rows", file.length("fermions/banked"));
    const double through = file.value("fermions/banked_through");
    std::vector<double> table(rows * (width + 1));
    if (rows > 0) file.array("fermions/banked", {rows, width + 1}, std::span(table));
    for (Index row = 0; row < rows; ++row) {
      const double* numbers = &table[row * (width + 1)];
      const Index step = file.whole("fermions/banked", numbers[0]);
      banked.bank(step, numbers[0] <= through ? fields_.pass().end : fields_.pass().begin, tally_at(numbers + 1));
    }
  }

  const HeldFields& fields_;
  bool three_point_;
  Tally now_;
  Tally at_start_;
  Tally last_tally_;  ///< before any average over steps
  Tally filtered_at_start_;
  mutable std::optional<Tally> filtered_;
  /// A checkpoint of format 1 has only the sum, which leaves the energy without an error.
  bool energy_by_group_ = true;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
