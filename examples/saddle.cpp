// The true sphaleron: its energy, its unstable frequency and its profile.
#include <ewlat/ext/start_file.hpp>
#include <ewlat/scenarios/saddle.hpp>
#include <iostream>

#include "common/plan.hpp"
#include "common/run_folder.hpp"

namespace {

using namespace ewlat;
using namespace program;

void write(const SphaleronSaddle& saddle, double push, const std::filesystem::path& folder) {
  save_start(folder / "saddle.h5", saddle.start(push));
  ObservableTable profile({"radius", "higgs", "magnetic", "energy_density"}, {});
  for (const auto& [radius, higgs, magnetic, all] : saddle.profile())
    profile.rows.push_back({radius, higgs, magnetic, all});
  replace_file(folder / "saddle_profile.csv", profile.csv());
  const ObservableTable result({"energy", "energy_tev", "omega2"},
                               {{saddle.energy, saddle.energy_tev(), saddle.omega2}});
  replace_file(folder / "saddle.csv", result.csv());
}

Status find(Launch& launch, Parameters& p) {
  const Geometry box = box_of(p);
  const BosonCouplings couplings = couplings_of(p);
  const double push = p.push.within(-1, 1);
  const double bytes = saddle_bytes(box, couplings);
  const double budget = footprint(box, launch.machine(p)).budget;
  if (bytes > budget)
    p.sites.reject(cat("needs ", in_gigabytes(bytes), " of memory, but the budget is ", in_gigabytes(budget)));
  RunFolder::check_new(p, launch);
  Doubts doubts;
  if (const auto doubt = saddle_doubt(box, couplings)) doubts.push_back(*doubt);

  const double am_w = couplings.am_h / couplings.mh_over_mw;
  const std::vector<std::string> needs{
      cat("lattice: am_W = ", rounded(am_w), ", in a box of ", rounded(box.shortest_side() * am_w), "/m_W"),
      cat("memory: ", in_gigabytes(bytes), ", of a budget of ", in_gigabytes(budget)),
      cat("work: about ", rounded(120 / (am_w * am_w), 2), " steps of the flow on ", box.volume(), " sites")};
  if (launch.announce(p, needs, doubts)) return Status::done;

  const SphaleronSaddle saddle = [&] {
    Progress progress(launch.speaks());
    return find_saddle(box, couplings, [&](double done) {
      if (stop_requested()) throw Interrupted("stopped by a signal, before there was a result");
      progress.show(done);
    });
  }();
  // Only now, so that a search that fails replaces nothing.
  const RunFolder folder = RunFolder::create(p, launch);
  folder.write_parameters(p);
  folder.write([&](const std::filesystem::path& place) {
    write_doubts(place, doubts);
    write(saddle, push, place);
  });
  launch.to_draw = folder.path();
  launch.say(std::cout,
             cat("saddle finished after ", duration_text(launch.clock.seconds()), "\n  energy      ",
                 rounded(saddle.energy, 5), " times 8 pi m_W/g^2\n  energy_tev  ", rounded(saddle.energy_tev(), 4),
                 "\n  omega2      ", rounded(saddle.omega2, 4), " m_W^2\nresults: ", folder.path().string(), '\n'));
  return Status::done;
}

}  // namespace

int main(int argc, char** argv) {
  return launch(
      "saddle", "Finds the true sphaleron by gradient flow: its energy, its unstable frequency and its profile.",
      [](Parameters&, const Resources&) {}, find, argc, argv);
}
