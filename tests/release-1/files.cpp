// Checkpoints and snapshots. The files go to the working directory.
#include <ewlat/ewlat.hpp>
#include <ewlat/ext/checkpoint.hpp>
#include <ewlat/ext/snapshot.hpp>
#include <filesystem>
#include <string>
#include <utility>

#include "cases.hpp"

namespace pinned::files {

using namespace ewlat;

/// Saves what make() gives after some steps, and goes on in another.
template <class Make>
void round_trip(const std::string& label, const Make& make) {
  auto first = make();
  first.advance(7);
  save_checkpoint(label + ".h5", std::as_const(first), "notes of " + label);
  save_snapshot(label + "-snapshot.h5", std::as_const(first));

  auto second = make();
  const BosonFields<>& held = second.fields();
  load_checkpoint(std::filesystem::path(label + ".h5"), second);
  show(label + ".loaded", second.step(), held.phi[small_box().site(1, 2, 3)].q1);
  second.advance(6);
  show_bosons(label, second);
  show(label + ".fermions", FermionNumber{}(second), FermionEnergy{}(second));
  show_text(label + ".notes", checkpoint_notes(label + ".h5"));
  show(label + ".snapshot", std::filesystem::file_size(label + "-snapshot.h5") > 0);
}

BosonicSystem<> bosons() { return {small_model(), rough_start(), Leapfrog{0.1}}; }

void arguments_and_refusals() {
  BosonicSystem system = bosons();
  const Ranks alone;
  system.advance(3);
  save_checkpoint("plain.h5", system);
  save_checkpoint("ranks.h5", system, {}, alone);
  save_snapshot("ranks-snapshot.h5", system, alone);
  system.advance(3);
  load_checkpoint("ranks.h5", system, alone);
  show("arguments", checkpoint_notes("plain.h5").empty(), system.step());

  PrescribedSystem slow{Twist{.rate = 0.1}, 0.1};
  PrescribedSystem fast{Twist{.rate = 0.2}, 0.1};
  save_checkpoint("slow.h5", slow);
  show("refusals", throws<InvalidInput>([&] { load_checkpoint("slow.h5", fast); }),
       throws<InvalidInput>([] { return checkpoint_notes("absent.h5"); }),
       throws<WriteError>([&] { save_checkpoint("absent/folder.h5", slow); }),
       throws<WriteError>([&] { save_snapshot("absent/folder.h5", slow); }));
}

void in_a_later_pass() {
  const Probing ensemble{32, 8};
  const Resources tight = tight_budget(small_box(), Model{}, ensemble);
  DrivenSystem first{small_sphaleron(), ensemble, Leapfrog{0.1}, tight};
  evolve(first, {.measure_every = 20, .at_pause = [&](double done) {
                   if (done > 0.45) save_checkpoint("passes.h5", first);
                   return done <= 0.45;
                 }});
  DrivenSystem second{small_sphaleron(), ensemble, Leapfrog{0.1}, tight};
  load_checkpoint("passes.h5", second);
  evolve(second, {.measure_every = 20}, [](const auto& now) { show_fermions("passes", now); });
}

void run() {
  round_trip("prescribed", [] { return PrescribedSystem{Twist{}, 0.1}; });
  round_trip("bosonic", bosons);
  round_trip("driven", [] { return DrivenSystem{Twist{}, Probing{8}, Leapfrog{0.1}, doubles()}; });
  round_trip("riding", [] { return DrivenSystem{bosons(), MaleFemale{3}, StaggeredTime{0.1}, doubles()}; });
  round_trip("coupled", [] {
    return CoupledSystem{small_model(0.2), rough_start(), Probing{8}, Leapfrog{}, doubles()};
  });
  arguments_and_refusals();
  in_a_later_pass();
}

}  // namespace pinned::files
