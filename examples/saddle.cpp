// The true sphaleron: its energy, its unstable frequency and its profile.
#include <ewlat/ext/start_file.hpp>
#include <ewlat/scenarios/saddle.hpp>
#include <iostream>

#include "common/plan.hpp"
#include "common/run_folder.hpp"
#include "common/start.hpp"
#include "common/text.hpp"

namespace {

using namespace ewlat;
using namespace program;

void write(const SphaleronSaddle& saddle, double push, const RunFolder& folder, const Ranks& ranks) {
  save_start(folder.path() / "saddle.h5", saddle.start(push), ranks);
  ObservableTable table;
  table.names = {"radius", "higgs", "magnetic", "energy_density"};
  for (const auto& [radius, higgs, magnetic, all] : saddle.profile())
    table.rows.push_back({radius, higgs, magnetic, all});
  folder.replace("saddle_profile.csv", table.csv());
  table.names = {"energy", "energy_tev", "omega2"};
  table.rows = {{saddle.energy, saddle.energy_tev(), saddle.omega2}};
  folder.replace("saddle.csv", table.csv());
}

Status find(Start& start, const GivenValues& given) {
  Settings settings("saddle", given);
  const Geometry box = read_box(settings);
  const BosonCouplings couplings{settings.number("am_h"), settings.number("mh_over_mw"), settings.number("g2")};
  const double push = settings.number("push", -1);
  if (push > 1) settings.reject("push", "is out of range: it must be from -1 to 1");
  const double bytes = saddle_bytes(box, couplings);
  const double budget = footprint(box, read_machine(settings, start.shared_ranks())).budget;
  if (bytes > budget)
    settings.reject("sites", cat("needs ", rounded(bytes / 1e9), " GB of memory, but the budget is ",
                                 rounded(budget / 1e9), " GB"));
  const bool overwrite = settings.flag("overwrite");
  const bool wants_plot = settings.flag("plot");
  const NewRun run{settings.toml(), overwrite};
  start.ranks().together([&] {
    if (start.ranks().rank() == 0) check_new_folder(settings.path("out").value_or("runs/new"), run);
  });
  if (const auto doubt = saddle_doubt(box, couplings)) start.say(std::cerr, cat("warning: ", *doubt, '\n'));

  const double am_w = couplings.am_h / couplings.mh_over_mw;
  const std::vector<std::string> needs{
      cat("lattice: am_W = ", rounded(am_w), ", in a box of ", rounded(box.shortest_side() * am_w), "/m_W"),
      cat("memory: ", rounded(bytes / 1e9), " GB, of a budget of ", rounded(budget / 1e9), " GB"),
      cat("work: about ", rounded(120 / (am_w * am_w), 2), " steps of the flow on ", box.volume(), " sites"),
      threads_of(start.ranks())};
  if (settings.flag("dry_run")) {
    start.say(std::cout, cat(settings.toml(), "\n# ", join(needs, "\n# "), '\n'));
    return Status::done;
  }

  start.say(std::cerr, join(needs, "\n") + '\n');
  const SphaleronSaddle saddle = [&] {
    Progress progress(start.ranks().rank() == 0);
    return find_saddle(box, couplings, [&](double done) {
      if (stop_requested()) throw std::runtime_error("stopped by a signal, before there was a result");
      progress.show(done);
    });
  }();
  // Only now, so that a search that fails replaces nothing.
  const RunFolder folder = RunFolder::create(settings.path("out"), "saddle", run, start.ranks());
  folder.replace(parameters_file, settings.toml());
  write(saddle, push, folder, start.ranks());
  if (wants_plot) start.to_draw = folder.path();
  start.say(std::cout,
            cat("saddle finished after ", duration_text(start.clock().seconds()), "\n  energy      ",
                rounded(saddle.energy, 5), " times 8 pi m_W/g^2\n  energy_tev  ", rounded(saddle.energy_tev(), 4),
                "\n  omega2      ", rounded(saddle.omega2, 4), " m_W^2\nresults: ", folder.path().string(), '\n'));
  return Status::done;
}

}  // namespace

int main(int argc, char** argv) {
  return start_program("saddle",
                       "Finds the true sphaleron by gradient flow: its energy, its unstable frequency and its profile.",
                       find, argc, argv);
}
