#include "pair_report.hpp"

#include <ewlat/io/files.hpp>
#include <iomanip>

#include "common/text.hpp"

namespace program {
namespace {

using namespace ewlat;

constexpr std::array final_columns{"N_w", "N_cs", "N_f"};

std::string cell(double value) { return std::isnan(value) ? "nan" : exact(value); }

}  // namespace

PairReport::PairReport(const PairFolder& folder, const std::vector<QuenchPair>& pairs)
    : folder_(folder), pairs_(pairs) {
  const Plan& plan = folder.quench().plan;
  const double families = plan.ensemble ? plan.model.fermions.yukawa.families() : 0;
  for (const std::string name : final_columns)
    means_.push_back({name, mean_over_pairs(pairs, name, name == "N_f" ? families / 2 : 0.5)});
  const double eta = baryon_to_photon_ratio(1, plan.box, folder.quench().released_energy);
  const PairMean n_w = means_[0].history.back();
  means_.push_back({"eta", {{eta * n_w.mean, eta * n_w.error}}});
}

std::string PairReport::final_rows(const std::string& prefix) const {
  std::string rows;
  for (const auto& [name, history] : means_)
    rows +=
        cat(prefix, name, ',', cell(history.back().mean), ',', cell(history.back().error), ',', pairs_.size(), '\n');
  return rows;
}

std::string PairReport::runs() const {
  std::string text = cat("seed,", folder_.image() == MirrorImage::cp ? "cp" : "p", "_mirror,N_w,N_cs,N_f\n");
  for (const QuenchPair& pair : pairs_) {
    for (const int mirror : {0, 1}) {
      text += cat(pair.seed, ',', mirror);
      for (const char* name : final_columns)
        text += ',' + cell((mirror == 0 ? pair.plain : pair.mirrored).column(name).back());
      text += '\n';
    }
  }
  return text;
}

std::string PairReport::history() const {
  ObservableTable table;
  table.names = {"mH_t"};
  for (const double time : pairs_[0].plain.column("mH_t")) table.rows.push_back({time});
  for (const auto& [name, history] : std::span(means_).first(final_columns.size())) {
    table.names.insert(table.names.end(), {name, name + "_err"});
    for (std::size_t i = 0; i < history.size(); ++i)
      table.rows[i].insert(table.rows[i].end(), {history[i].mean, history[i].error});
  }
  return table.csv();
}

void PairReport::write() const {
  replace_file(folder_.path() / "runs.csv", runs());
  replace_file(folder_.path() / "history.csv", history());
  replace_file(folder_.path() / "asymmetry.csv", "observable,mean,error,pairs\n" + final_rows());
}

std::string PairReport::summary() const {
  std::string text = cat("mean over ", pairs_.size(), folder_.image() == MirrorImage::cp ? " CP" : " P",
                         " pairs, with its standard error:\n");
  for (const auto& [name, history] : means_) {
    if (name == "N_f" && !folder_.quench().plan.ensemble) continue;
    text += cat("  ", std::left, std::setw(5), name, std::right, std::setw(12), rounded(history.back().mean, 4), " ± ",
                rounded(history.back().error, 2), '\n');
  }
  const PairMean eta = means_.back().history.back();
  if (pairs_.size() == 1) return text + "one pair gives no error: add --seeds\n";
  return text + cat("eta is ", std::fixed, std::setprecision(1), std::abs(eta.mean) / eta.error, " errors from zero\n");
}

std::vector<std::string> PairReport::warnings() const {
  std::vector<std::string> list;
  constexpr double last_stretch = 8;  // about one swing of the Higgs field
  if (const double share = unsettled_share(pairs_, last_stretch); share > 0.1) {
    list.push_back(cat("the windings have not settled: ", std::round(100 * share),
                       "% of the runs end with another N_w than they had for most of the last ", last_stretch,
                       "/m_H. Give the same command with a later --until"));
  }
  // These look at a whole table, which can take a while. A few runs show what is wrong with all.
  for (const Remark& check : folder_.quench().plan.closing_warnings) {
    for (const QuenchPair& pair : std::span(pairs_).first(std::min<std::size_t>(pairs_.size(), 8))) {
      const auto warning = check(pair.plain);
      if (!warning) continue;
      list.push_back(cat("for seed ", pair.seed, ", ", *warning));
      break;
    }
  }
  return list;
}

}  // namespace program
