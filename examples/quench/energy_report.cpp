#include "energy_report.hpp"

#include <ewlat/measure/columns.hpp>
#include <ewlat/scenarios/sea_pull.hpp>

#include "common/text.hpp"

namespace program {
namespace {

using namespace ewlat;

/// Once the quench time is over, the bosons conserve their energy, or with back-reaction the sum of theirs and the
/// fermions'.
std::optional<std::string> check_balance(const ObservableTable& table, const QuenchChoices& choices, double dt) {
  const bool back_reaction = choices.back_reaction;
  const std::vector<double> times = table.column("mH_t");
  const std::size_t first = std::ranges::lower_bound(times, choices.scalars.quench_time) - times.begin();
  const std::vector<double> bosons = table.column(BosonEnergy::name);
  const std::vector<double> fermions = table.column(FermionEnergy::name);
  const auto conserved = [&](std::size_t row) { return bosons[row] + (back_reaction ? fermions.at(row) : 0); };
  double drift = 0;
  double largest = 0;
  for (std::size_t row = first; row < bosons.size(); ++row) {
    drift = std::max(drift, std::abs(conserved(row) - conserved(first)));
    largest = std::max(largest, std::abs(bosons[row]));
  }
  if (drift <= 0.05 * largest) return std::nullopt;
  return cat(back_reaction ? "energy_bosons + energy_fermions" : "energy_bosons",
             " should be constant, but has drifted by ", rounded(100 * drift / largest),
             "% of the bosons' largest energy: repeat the run with a smaller dt than ", dt);
}

/// The energy that has changed hands by the last row of a table.
struct Exchange {
  Exchange(const Plan& plan, const QuenchChoices& choices, const Model& one_doublet, const ObservableTable& table) {
    const BosonCouplings& couplings = plan.model.bosons;
    const std::vector<double> higgs2 =
        table.column(choices.scalars.yukawa_doublet == 0 ? Higgs2::name : SecondHiggs2::name);
    const double rho = higgs2.front() * couplings.vacuum_rho();
    const QuarticPotential bare(couplings);
    const double added = WithCounterterm(bare, choices.counterterm).energy(rho, 0) - bare.energy(rho, 0);
    bosons = table.column(BosonEnergy::name).front() - static_cast<double>(plan.box.volume()) * added;
    sea = plan.model.fermions.yukawa.largest() == 0
              ? 0
              : sea_energy(plan.box, one_doublet, plan.dt,
                           higgs2.back() * couplings.vacuum_rho() / choices.scalars.yukawa_share);
    taken = table.column(FermionEnergy::name).back() - sea;
  }

  double bosons;  ///< at the start, without the counterterm
  double sea;     ///< the change of the vacuum's energy with the mean ρ
  double taken;   ///< by the fermions, beyond that
};

std::string in_words(const Exchange& energy) {
  return cat("the fermions ", energy.taken < 0 ? "gave" : "took", " an energy of ", rounded(std::abs(energy.taken), 4),
             ", which is ", rounded(100 * std::abs(energy.taken) / energy.bosons), "% of the ",
             rounded(energy.bosons, 4), " that the bosons began with",
             energy.sea != 0
                 ? cat(" (apart from the ", rounded(energy.sea, 4), " by which the Higgs field shifts their vacuum)")
                 : "");
}

/// Fermions that start in their vacuum have no energy to give.
std::optional<std::string> check_leak(const Exchange& energy, const Plan& plan) {
  if (energy.taken >= -0.1 * energy.bosons) return std::nullopt;
  const double r = plan.model.fermions.wilson_r;
  return cat("the fermions have lost ", rounded(-100 * energy.taken / energy.bosons),
             "% of the bosons' energy, though they began in their vacuum. ",
             "The likely cause is the ensemble's noise: use ",
             3 * r * r > 1 ? "the wilson_r of --preset precise, or " : "", "more --members");
}

}  // namespace

void report_energy(Plan& plan, const QuenchChoices& choices, const Model& one_doublet) {
  const Plan run = plan;
  plan.closing_warnings.emplace_back(
      [=](const ObservableTable& table) { return check_balance(table, choices, run.dt); });
  if (!choices.back_reaction) return;
  plan.closing_lines.emplace_back([=](const ObservableTable& table) {
    return table.rows.size() < 2 ? std::nullopt : std::optional(in_words({run, choices, one_doublet, table}));
  });
  if (std::holds_alternative<Exact>(*plan.ensemble)) return;
  plan.closing_warnings.emplace_back([=](const ObservableTable& table) {
    return table.rows.size() < 2 ? std::nullopt : check_leak({run, choices, one_doublet, table}, run);
  });
}

}  // namespace program
