// Schedules, observers, columns and densities, in one pass and in several.
#include <ewlat/ewlat.hpp>
#include <sstream>
#include <string>
#include <string_view>

#include "cases.hpp"

namespace pinned::observing {

using namespace ewlat;

/// A column whose name is set at run time.
struct HiggsAt {
  std::string name;
  Index site;
  double operator()(const System auto& system) const { return norm2(system.fields().phi.values()[site]); }
};

/// A column for one type of system.
struct KineticHiggs {
  static constexpr std::string_view name = "kinetic";
  double operator()(const BosonicSystem<>& system) const {
    return sum_over_sites(system.geometry(), [&](Site x) { return norm2(system.momenta().pi[x]); });
  }
};

/// An observer with a state.
struct Counter {
  int calls = 0;
  void operator()(const System auto& /*system*/) { ++calls; }
};

using Riding = DrivenSystem<BosonicSystem<>>;
static_assert(Observable<Higgs2, Riding> && Observable<FermionNumber, BosonicSystem<>>);
static_assert(Observable<BosonEnergy, CoupledSystem<>> && !Observable<BosonEnergy, PrescribedSystem<Twist>>);
static_assert(Observable<KineticHiggs, Riding> && !Observable<Counter, Riding>);
static_assert(Observer<Counter, Riding> && Observer<CsvTable<Higgs2>, Riding> && !Observer<int, Riding>);

void show_table(const std::string& label, const std::ostringstream& table) {
  std::istringstream lines(table.str());
  std::string line;
  std::getline(lines, line);
  show_text(label, line);
  while (std::getline(lines, line)) {
    for (char& c : line) c = c == ',' ? ' ' : c;
    std::printf("%s double %s\n", label.c_str(), line.c_str());
  }
}

template <System S, Observable<S>... More>
void tabulate(const std::string& label, S system, const Schedule& schedule, More... more) {
  std::ostringstream out;
  evolve(system, schedule,
         CsvTable{out, Higgs2{}, ChernSimons{}, ChernSimonsClover{}, Winding{}, SmoothWinding{}, FermionNumber{},
                  FermionNumberError{}, FermionEnergy{}, more...});
  show_table(label, out);
  show(label + ".densities", checksum(energy_density(system)), checksum(topological_charge_density(system)));
}

BosonicSystem<> bosons() { return {small_model(), rough_start(), Leapfrog{0.1}}; }

void columns() {
  tabulate("prescribed", PrescribedSystem{small_sphaleron(), 0.1}, {.measure_every = 15}, HiggsAt{"rho_7", 7});
  tabulate("prescribed.half_way", PrescribedSystem{small_sphaleron(), 0.1}, {0.84, 20});
  tabulate("driven.half_way", DrivenSystem{small_sphaleron(), Probing{8}, Leapfrog{0.1}, doubles()}, {0.84, 20});
  tabulate("driven", DrivenSystem{small_sphaleron(), Probing{8}, Leapfrog{0.1}, doubles()}, {{}, 15});
  tabulate("bosonic", bosons(), {4.4, 10}, BosonEnergy{}, GaussResidue{}, KineticHiggs{});
  tabulate("riding", Riding{bosons(), Probing{8}, Leapfrog{0.1}, doubles()}, {4.4, 10}, BosonEnergy{}, GaussResidue{},
           KineticHiggs{});
  tabulate("coupled", CoupledSystem{small_model(), rough_start(), Probing{8}, Leapfrog{}, doubles()},
           Schedule{.until = 2.2, .measure_every = 10}, BosonEnergy{}, GaussResidue{});

  Riding system{bosons(), Probing{8}, Leapfrog{0.1}, doubles()};
  system.advance(5);
  show("called", Higgs2{}(system), ChernSimons{}(system), ChernSimonsClover{}(system), Winding{}(system),
       SmoothWinding{}(system), FermionNumber{}(system), FermionNumberError{}(system), FermionEnergy{}(system),
       BosonEnergy{}(system), GaussResidue{}(system));
  show_text("names", std::string(Higgs2::name) + std::string(FermionNumber::name) + std::string(GaussResidue::name));
  std::ostringstream out;
  CsvTable<ChernSimons, FermionNumber> table(out, {}, {});
  table(system);
  evolve(system, {.until = 1.54}, table);
  show_table("named_table", out);
  out.setstate(std::ios::badbit);
  show("write_error", throws<WriteError>([&] { table(system); }));
}

void schedules() {
  const Schedule usual;
  show("schedule", usual.until.has_value(), usual.measure_every, static_cast<bool>(usual.at_pause),
       usual.pause_every == limits::steps);
  PrescribedSystem path{small_sphaleron(), 0.1};
  show("last_step", last_step(path, {}), last_step(path, {.until = 0.42}), last_step(bosons(), {2.2}));
  const bool ended = evolve(path, {});
  show("to_the_end", ended, path.step(), throws<InvalidInput>([] { last_step(bosons(), {}); }));

  BosonicSystem system = bosons();
  Counter counter;
  double fraction = 0;
  const auto stop_at_12 = [&](double done) {
    fraction = done;
    return system.step() != 12;
  };
  const bool finished = evolve(system, Schedule{6.6, 5, stop_at_12, 4}, counter);
  show("stopped", finished, system.step(), fraction, counter.calls);
  const Schedule rest{.until = 6.6, .measure_every = 7, .at_pause = [](double) { return true; }, .pause_every = 3};
  const bool went_on =
      evolve(system, rest, counter, [](const auto& now) { show("lambda", now.step(), now.chern_simons()); });
  show("went_on", went_on, counter.calls);
}

void bilinears() {
  using Field = Lattice<WilsonFermion<2>>;
  const Model model{.fermions = {.yukawa = Yukawa(0.2, 2)}};
  const auto measure = [](const std::string& label, auto system) {
    system.advance(8);
    const double energy = system.template expectation<2>([&](const Field& psi, const Field& next_step) {
      return sum_over_sites(psi.geometry(), [&](Site x) {
        return dot(next_step[x], dirac(system.fields(), system.model().fermions, psi, x));
      });
    });
    show(label, energy);
  };
  measure("bilinear.coupled", CoupledSystem{model, rough_start(), Probing{16}, Leapfrog{}, doubles()});
  measure("bilinear.driven",
          DrivenSystem{HandmadeSphaleron{small_box(), model, {1, 1.68}}, MaleFemale{4}, Leapfrog{0.1}, doubles()});
}

void passes() {
  const Probing ensemble{32, 8};
  DrivenSystem driven{small_sphaleron(), ensemble, Leapfrog{0.1}, tight_budget(small_box(), Model{}, ensemble)};
  const Footprint& needs = driven.footprint();
  show("passes", needs.passes >= 3, needs.fields, needs.fields_per_pass < needs.fields, needs.bytes <= needs.budget);
  show("passes.outside", throws<InvalidInput>([&] { return driven.fermion_number(); }));
  tabulate("passes.driven", std::move(driven), {.measure_every = 15});

  // Stopped once, in a later pass than the first.
  Riding riding{bosons(), ensemble, Leapfrog{0.1}, tight_budget(small_box(), small_model(), ensemble)};
  Schedule schedule{.until = 4.4, .measure_every = 10, .at_pause = [](double done) { return done < 0.45; }};
  Counter early;
  const bool finished = evolve(riding, schedule, early);
  show("passes.stopped", riding.footprint().passes >= 3, finished, early.calls);
  schedule.at_pause = nullptr;
  evolve(
      riding, schedule, [](const Riding& now) { show_fermions("passes.riding", now); },
      [](const BosonicSystem<>& now) { show("passes.bosons", now.step(), now.boson_energy()); });
}

void run() {
  columns();
  schedules();
  bilinears();
  passes();
}

}  // namespace pinned::observing
