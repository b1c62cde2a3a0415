// What the pairs of one asymmetry add up to, as files and in words.
#include <iomanip>

#include "limit_folder.hpp"

namespace program {
namespace {

using namespace ewlat;

using Made = std::vector<PairsOnLattice>;

/// Those that are averaged. The first gives η.
std::vector<std::string> columns_of(const QuenchPlan& quench) {
  std::vector<std::string> columns{column_of(quench.winding), "N_cs", "N_f"};
  if (quench.plan.model.bosons.hypercharge()) columns.insert(columns.end(), {"N_cs_Y", "energy_magnetic", "helicity"});
  return columns;
}

/// Gives each energy the units of the coarsest lattice.
Made in_common_units(Made made) {
  for (PairsOnLattice& one : made) {
    for (QuenchPair& pair : one.pairs) {
      for (ObservableTable* run : {&pair.plain, &pair.mirrored}) {
        for (std::size_t i = 0; i < run->names.size(); ++i) {
          if (!run->names[i].starts_with("energy")) continue;
          for (std::vector<double>& row : run->rows) row[i] *= made[0].lattice.am_h / one.lattice.am_h;
        }
      }
    }
  }
  return made;
}

/// The limit of a column at each row.
std::vector<ContinuumLimit> history_of(const std::string& column, const Made& made, const Plan& plan) {
  const double families = plan.ensemble ? plan.model.fermions.yukawa.families() : 0;
  return continuum_limit(made, column,
                         column == "N_f"                                 ? families / 2
                         : column.starts_with("N_w") || column == "N_cs" ? 0.5
                                                                         : 0);
}

/// The means of some lattices, in their limit if there are several.
struct Means {
  /// `quench` is that of the first.
  Means(const Made& made, const QuenchPlan& quench) {
    history.add_column("mH_t", made[0].pairs[0].plain.column("mH_t"));
    for (const std::string& name : columns_of(quench)) {
      const std::vector<ContinuumLimit> limits = history_of(name, made, quench.plan);
      history.names.insert(history.names.end(), {name, name + "_err"});
      for (std::size_t i = 0; i < limits.size(); ++i)
        history.rows[i].insert(history.rows[i].end(), {limits[i].mean, limits[i].error});
      at_end.emplace_back(name, limits.back());
    }
    const bool measurable = quench.can_wind && !quench.forbidding_symmetry;
    ContinuumLimit eta = at_end[0].second;
    for (double* part : {&eta.mean, &eta.error, &eta.slope, &eta.missed})
      *part *= measurable ? baryon_to_photon_ratio(1, quench.plan.box, quench.released_energy) : std::nan("");
    at_end.emplace_back("eta", eta);
  }

  [[nodiscard]] const ContinuumLimit& eta() const { return at_end.back().second; }

  ObservableTable history;
  /// The last is η, which is NaN where none can be measured.
  std::vector<std::pair<std::string, ContinuumLimit>> at_end;
};

std::string cell(double value) { return std::isnan(value) ? "nan" : exact(value); }

std::string runs_table(const Made& made, const PairFolder& first, bool with_spacing) {
  const std::vector<std::string> columns = columns_of(first.quench);
  std::string text = cat("seed,", first.image == MirrorImage::cp ? "cp" : "p", "_mirror,", join(columns, ","),
                         with_spacing ? ",am_h\n" : "\n");
  for (const auto& [lattice, pairs] : made) {
    for (const QuenchPair& pair : pairs) {
      for (const int mirror : {0, 1}) {
        text += cat(pair.seed, ',', mirror);
        for (const std::string& name : columns)
          text += ',' + cell((mirror == 0 ? pair.plain : pair.mirrored).column(name).back());
        text += with_spacing ? cat(',', exact(lattice.am_h), '\n') : "\n";
      }
    }
  }
  return text;
}

/// What stands before a doubt about the lattice `i`.
std::string at(std::span<const PairFolder> folders, std::size_t i) {
  return folders.size() > 1 ? cat("at am_h = ", rounded(folders[i].spacing().am_h), ", ") : "";
}

Doubts measured_doubts(const Made& made, std::span<const PairFolder> folders) {
  Doubts all;
  constexpr double last_stretch = 8;  // about one swing of the Higgs field
  const WindingOf winding = folders[0].quench.winding;
  double unsettled = 0;
  double count = 0;
  for (const auto& [lattice, pairs] : made) {
    unsettled += static_cast<double>(pairs.size()) * unsettled_share(pairs, last_stretch, winding);
    count += static_cast<double>(pairs.size());
  }
  if (unsettled > 0.1 * count) {
    all.push_back(cat("the windings have not settled: ", std::round(100 * unsettled / count),
                      "% of the runs end with another ", column_of(winding), " than they had for much of the last ",
                      last_stretch, "/m_H. Give the same command with a later --until"));
  }
  // A few runs of each lattice show what is wrong with all.
  for (std::size_t i = 0; i < made.size(); ++i) {
    const Plan& plan = folders[i].quench.plan;
    for (const QuenchPair& pair : std::span(made[i].pairs).first(std::min<std::size_t>(made[i].pairs.size(), 8))) {
      const Doubts doubts = plan.after(plan, pair.plain).doubts;
      for (const std::string& doubt : doubts) all.push_back(cat(at(folders, i), "for seed ", pair.seed, ", ", doubt));
      if (!doubts.empty()) break;
    }
  }
  return all;
}

std::vector<std::string> summary_of(const Means& means, const Made& made, const PairFolder& first, bool doubtful) {
  const QuenchPlan& quench = first.quench;
  const char* kind = first.image == MirrorImage::cp ? " CP" : " P";
  const auto shown = [](const PairMean& value) {
    return cat(std::setw(12), rounded(value.mean, 4), " ± ", rounded(value.error, 2));
  };
  std::vector<std::string> lines;
  for (const auto& [lattice, pairs] : made.size() > 1 ? made : Made()) {
    const std::string winding = column_of(quench.winding);
    lines.push_back(cat("am_h = ", std::left, std::setw(6), rounded(lattice.am_h), std::right, std::setw(6),
                        pairs.size(), kind, " pairs have ", winding, shown(mean_over_pairs(pairs, winding).back())));
  }
  lines.push_back(made.size() > 1 ? "their limit a -> 0, with its standard error:"
                                  : cat("mean over ", made[0].pairs.size(), kind, " pairs, with its standard error:"));
  const int width =
      quench.plan.model.bosons.hypercharge() ? 16 : static_cast<int>(column_of(quench.winding).size()) + 2;
  for (const auto& [name, value] : means.at_end) {
    if ((name != "N_f" || quench.plan.ensemble) && !std::isnan(value.mean))
      lines.push_back(cat("  ", std::left, std::setw(width), name, shown(value)));
  }
  if (const PairMean eta = means.eta(); !std::isnan(eta.mean)) {
    lines.push_back(std::isnan(eta.error)
                        ? "one pair gives no error: add --seeds"
                        : cat("eta is ", std::fixed, std::setprecision(1), std::abs(eta.mean) / eta.error,
                              " errors from zero", doubtful ? ", but is doubtful: see the warnings" : ""));
  }
  return lines;
}

}  // namespace

Doubts LimitFolder::predicted(std::span<const PairFolder> folders) {
  const QuenchPlan& first = folders[0].quench;
  Doubts all;
  if (first.forbidding_symmetry) all = {cat("the symmetry ", *first.forbidding_symmetry, " forbids an asymmetry")};
  // The fit removes the lattice's error, unless the coarsest is past the law of a².
  const auto too_coarse = [](const Plan& plan, double limit) {
    return spacing_doubts(plan.model.bosons, plan.content.mu2.value_or(plan.model.bosons.mu2()), limit);
  };
  for (std::size_t i = 0; i < folders.size(); ++i) {
    const QuenchPlan& quench = folders[i].quench;
    for (const std::string& doubt : quench.doubts) {
      const auto has_it = [&](const PairFolder& one) { return std::ranges::count(one.quench.doubts, doubt) > 0; };
      if (folders.size() > 1 && std::ranges::count(too_coarse(quench.plan, 0.85), doubt) > 0) continue;
      all += {std::ranges::all_of(folders, has_it) ? doubt : at(folders, i) + doubt};
    }
  }
  if (folders.size() > 1) return all += too_coarse(first.plan, 1);
  return first.forbidding_symmetry ? all : all += one_lattice_doubts(folders[0].spacing());
}

Report LimitFolder::write_tables(const std::filesystem::path& folder, std::span<const PairFolder> folders,
                                 const Made& made, bool extrapolates, const Launch& launch) {
  const Means means(made, folders[0].quench);
  Report report{.doubts = predicted(folders)};
  report.doubts += measured_doubts(made, folders);
  if (made.size() > 1 && !std::isnan(means.eta().mean)) report.doubts += means.eta().doubts;
  report.lines = summary_of(means, made, folders[0], !report.doubts.empty());
  if (std::isnan(means.eta().mean)) report.lines.push_back("there is no eta: " + report.doubts.front());

  const std::string doubt = join(report.doubts, "; ");
  for (const auto& [name, value] : means.at_end) {
    report.rows.push_back(cat(name, ',', cell(value.mean), ',', cell(value.error), ',', made[0].pairs.size(), ',',
                              name == "eta" && !doubt.empty() ? cat('"', doubt, '"') : "", '\n'));
  }
  std::string spacings = "am_h,sites,observable,mean,error,pairs,fit\n";
  for (std::size_t i = 0; extrapolates && i < made.size(); ++i) {
    const Means own({made[i]}, folders[0].quench);
    const auto& [box, am_h] = made[i].lattice;
    for (std::size_t n = 0; n < own.at_end.size(); ++n) {
      const auto& [name, value] = own.at_end[n];
      const ContinuumLimit& line = means.at_end[n].second;
      spacings += cat(exact(am_h), ',', box[axis_x], ',', name, ',', cell(value.mean), ',', cell(value.error), ',',
                      made[i].pairs.size(), ',', cell(line.mean + line.slope * am_h * am_h), '\n');
    }
  }
  launch.on_rank_0([&] {
    replace_file(folder / "runs.csv", runs_table(made, folders[0], extrapolates));
    replace_file(folder / "history.csv", means.history.csv());
    if (extrapolates) replace_file(folder / "spacings.csv", spacings);
    write_doubts(folder, report.doubts);
    replace_file(folder / "asymmetry.csv", "observable,mean,error,pairs,doubts\n" + join(report.rows, ""));
  });
  return report;
}

Report LimitFolder::write(const Made& made, const Launch& launch) const {
  for (std::size_t i = 0; extrapolates_ && i < made.size(); ++i)
    write_tables(lattices[i].path, std::span(lattices).subspan(i, 1), {made[i]}, false, launch);
  return write_tables(path_, std::span(lattices).first(made.size()), in_common_units(made), extrapolates_, launch);
}

}  // namespace program
