// What the pairs of one folder add up to, as files and in words.
#include <ewlat/many/asymmetry.hpp>
#include <iomanip>

#include "pair_folder.hpp"

namespace program {
namespace {

using namespace ewlat;

/// Those that are averaged. The first gives η.
std::vector<std::string> columns_of(const QuenchPlan& quench) {
  std::vector<std::string> columns{column_of(quench.winding), "N_cs", "N_f"};
  if (quench.plan.model.bosons.hypercharge()) columns.insert(columns.end(), {"N_cs_Y", "energy_magnetic", "helicity"});
  return columns;
}

std::vector<PairMean> history_of(const std::string& column, const std::vector<QuenchPair>& pairs, const Plan& plan) {
  const double families = plan.ensemble ? plan.model.fermions.yukawa.families() : 0;
  return mean_over_pairs(pairs, column,
                         column == "N_f"                                 ? families / 2
                         : column.starts_with("N_w") || column == "N_cs" ? 0.5
                                                                         : 0);
}

/// The means at the end, and then η, which is NaN where none can be measured.
std::vector<std::pair<std::string, PairMean>> final_means(const std::vector<QuenchPair>& pairs,
                                                          const QuenchPlan& quench) {
  std::vector<std::pair<std::string, PairMean>> means;
  for (const std::string& name : columns_of(quench))
    means.emplace_back(name, history_of(name, pairs, quench.plan).back());
  const bool measurable = quench.can_wind && !quench.forbidding_symmetry;
  const double eta = measurable ? baryon_to_photon_ratio(1, quench.plan.box, quench.released_energy) : std::nan("");
  means.emplace_back("eta", PairMean{eta * means[0].second.mean, eta * means[0].second.error});
  return means;
}

}  // namespace

std::vector<std::string> PairFolder::write(const std::vector<QuenchPair>& pairs, const Launch& launch) const {
  const auto cell = [](double value) { return std::isnan(value) ? "nan" : exact(value); };
  const std::vector<std::string> columns = columns_of(quench);
  std::string runs = cat("seed,", image == MirrorImage::cp ? "cp" : "p", "_mirror,", join(columns, ","), '\n');
  for (const QuenchPair& pair : pairs) {
    for (const int mirror : {0, 1}) {
      runs += cat(pair.seed, ',', mirror);
      for (const std::string& name : columns)
        runs += ',' + cell((mirror == 0 ? pair.plain : pair.mirrored).column(name).back());
      runs += '\n';
    }
  }
  ObservableTable history;
  history.add_column("mH_t", pairs[0].plain.column("mH_t"));
  for (const std::string& name : columns) {
    history.names.insert(history.names.end(), {name, name + "_err"});
    auto row = history.rows.begin();
    for (const auto& [mean, error] : history_of(name, pairs, quench.plan))
      row->insert(row->end(), {mean, error}), ++row;
  }
  std::vector<std::string> rows;
  const std::string doubt = join(doubts(pairs), "; ");
  for (const auto& [name, value] : final_means(pairs, quench)) {
    rows.push_back(cat(name, ',', cell(value.mean), ',', cell(value.error), ',', pairs.size(), ',',
                       name == "eta" && !doubt.empty() ? cat('"', doubt, '"') : "", '\n'));
  }
  launch.on_rank_0([&] {
    replace_file(path / "runs.csv", runs);
    replace_file(path / "history.csv", history.csv());
    replace_file(path / "asymmetry.csv", "observable,mean,error,pairs,doubts\n" + join(rows, ""));
  });
  return rows;
}

Remarks PairFolder::summary(const std::vector<QuenchPair>& pairs) const {
  Remarks said;
  said.lines.push_back(
      cat("mean over ", pairs.size(), image == MirrorImage::cp ? " CP" : " P", " pairs, with its standard error:"));
  const auto means = final_means(pairs, quench);
  for (const auto& [name, value] : means) {
    if ((name == "N_f" && !quench.plan.ensemble) || std::isnan(value.mean)) continue;
    said.lines.push_back(cat(
        "  ", std::left,
        std::setw(quench.plan.model.bosons.hypercharge() ? 16 : static_cast<int>(column_of(quench.winding).size()) + 2),
        name, std::right, std::setw(12), rounded(value.mean, 4), " ± ", rounded(value.error, 2)));
  }
  const PairMean eta = means.back().second;
  said.warnings = doubts(pairs);
  if (std::isnan(eta.mean)) {
    said.lines.push_back("there is no eta: " + said.warnings.front());
    said.warnings.erase(said.warnings.begin());
    return said;
  }
  said.lines.push_back(pairs.size() == 1 ? "one pair gives no error: add --seeds"
                                         : cat("eta is ", std::fixed, std::setprecision(1),
                                               std::abs(eta.mean) / eta.error, " errors from zero",
                                               said.warnings.empty() ? "" : ", but is doubtful: see the warnings"));
  return said;
}

std::vector<std::string> PairFolder::doubts(const std::vector<QuenchPair>& pairs) const {
  std::vector<std::string> all = quench.doubts;
  if (quench.forbidding_symmetry) all = {cat("the symmetry ", *quench.forbidding_symmetry, " forbids an asymmetry")};
  constexpr double last_stretch = 8;  // about one swing of the Higgs field
  if (const double share = unsettled_share(pairs, last_stretch, quench.winding); share > 0.1) {
    all.push_back(cat("the windings have not settled: ", std::round(100 * share), "% of the runs end with another ",
                      column_of(quench.winding), " than they had for much of the last ", last_stretch,
                      "/m_H. Give the same command with a later --until"));
  }
  // A few runs show what is wrong with all.
  for (const QuenchPair& pair : std::span(pairs).first(std::min<std::size_t>(pairs.size(), 8))) {
    const std::vector<std::string> warnings = quench.plan.after(quench.plan, pair.plain).warnings;
    for (const std::string& warning : warnings) all.push_back(cat("for seed ", pair.seed, ", ", warning));
    if (!warnings.empty()) break;
  }
  return all;
}

}  // namespace program
