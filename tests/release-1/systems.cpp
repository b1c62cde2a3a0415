// The four systems: the ways to build, copy, move and read them.
#include <concepts>
#include <ewlat/ewlat.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "cases.hpp"

namespace pinned::systems {

using namespace ewlat;

static_assert(System<BosonicSystem<>> && System<CoupledSystem<>> && System<PrescribedSystem<Twist>>);
static_assert(System<DrivenSystem<BosonicSystem<>>> && System<DrivenSystem<HandmadeSphaleron>> && !System<Model>);
static_assert(std::same_as<BosonicSystem<>, BosonicSystem<QuarticPotential>>);
static_assert(std::same_as<CoupledSystem<>, CoupledSystem<QuarticPotential>>);

void show_dynamics(const std::string& label, const System auto& system) {
  show_bosons(label, system);
  show(label + ".balance", system.boson_energy(), system.gauss_residue());
}

void prescribed() {
  PrescribedSystem deduced{small_sphaleron(), 0.1};
  static_assert(std::same_as<decltype(deduced), PrescribedSystem<HandmadeSphaleron>>);
  const BosonFields<>& held = deduced.fields();
  deduced.advance();
  deduced.advance(14);
  show("prescribed.held", held.phi[small_box().site(1, 2, 3)].q1, deduced.natural_end());

  PrescribedSystem copy = deduced;
  copy.advance(10);
  show_bosons("prescribed", deduced);
  show_bosons("prescribed.copy", copy);
  deduced = std::move(copy);
  deduced.advance(0);
  show("prescribed.assigned", deduced.step(), deduced.chern_simons());

  PrescribedSystem<Twist> braced({.rate = 0.2}, 0.05);
  braced.advance(20);
  show_bosons("prescribed.own", braced);
}

void bosonic() {
  const Model model = small_model();
  const HiggsStart start = rough_start();
  const Site x = small_box().site(1, 2, 3);
  BosonicSystem system{model, start, Leapfrog{.dt = 0.1}};
  static_assert(std::same_as<decltype(system), BosonicSystem<>>);

  // References that are taken once show each later step.
  const auto& [u, phi] = system.fields();
  const auto& [e, pi] = system.momenta();
  const BosonFields<> at_start = system.fields();
  system.advance();
  system.advance(9);
  show("bosonic.held", u[axis_y][x].q2, phi[x].q1, e[axis_z][x].a3, pi[x].q1, at_start.phi[x].q1);
  show_dynamics("bosonic", system);

  BosonicSystem<> copy = system;
  copy.advance(5);
  std::vector<BosonicSystem<>> many{system, copy};
  many.emplace_back(model, tachyonic_start(small_box(), model, 2), Leapfrog{});
  many.push_back(std::move(copy));
  many[0] = many[1];
  for (BosonicSystem<>& each : many) each.advance(5);
  for (const BosonicSystem<>& each : many) show_dynamics("bosonic.copies", each);
  show("bosonic.original", system.step(), system.chern_simons());

  BosonicSystem<> braced({}, {start.phi, start.pi}, {0.08});
  braced.advance(10);
  show_dynamics("bosonic.braced", braced);
  BosonicSystem own{model, start, Leapfrog{}, Tilted{0.5}};
  static_assert(std::same_as<decltype(own), BosonicSystem<Tilted>>);
  own.advance(10);
  show_dynamics("bosonic.own", own);
  show("bosonic.own.tilt", own.potential().tilt);
  BosonicSystem<Tilted> named{model, start, {.dt = 0.1}, {0.25}};
  named.advance(10);
  show_dynamics("bosonic.named", named);
}

void coupled() {
  const Model model = small_model(0.2);
  const HiggsStart start = rough_start();
  const Site x = small_box().site(1, 2, 3);
  CoupledSystem system{model, start, Probing{.members = 16, .replicas = 2, .seed = 3}, Leapfrog{}, doubles()};
  static_assert(std::same_as<decltype(system), CoupledSystem<>>);
  const auto& [u, phi] = system.fields();
  const BosonMomenta<>& momenta = system.momenta();
  system.advance();
  system.advance(9);
  show("coupled.held", u[axis_y][x].q2, phi[x].q1, momenta.e[axis_z][x].a3, momenta.pi[x].q1);
  CoupledSystem<> moved = std::move(system);
  moved.advance(5);
  show_dynamics("coupled", moved);
  show_fermions("coupled", moved);
  show("coupled.more", checksum(moved.fermion_number_density()), moved.footprint().fields, moved.ranks().size());
  system = std::move(moved);
  system.advance(2);
  show_fermions("coupled.assigned", system);

  const WithCounterterm potential{QuarticPotential{model.bosons}, sea_pull(small_box(), model, 0.05)};
  CoupledSystem<WithCounterterm<QuarticPotential>> pairs(model, start, MaleFemale{9, 4}, StaggeredTime{}, potential,
                                                         {Precision::float64});
  pairs.advance(12);
  show_dynamics("coupled.pairs", pairs);
  show_fermions("coupled.pairs", pairs);

  const Model chiral{.fermions = {0.5, yukawa_from(FlavourSpectrum{.up = {20, 90}, .down = {5, 40}, .ckm = {0.3}})}};
  const Ensemble ensemble = Probing{32};
  const Integrator integrator = Leapfrog{0.08};
  const auto held = std::make_unique<CoupledSystem<>>(chiral, start, ensemble, integrator, doubles());
  held->advance(6);
  show_fermions("coupled.chiral", *held);
  CoupledSystem<> braced{{}, {start.phi, start.pi, 0.5}, Exact{}, {}, {.precision = Precision::float64}};
  braced.advance(4);
  show_fermions("coupled.exact", braced);
  CoupledSystem own{model, start, Probing{16}, Leapfrog{}, Tilted{0.5}, doubles()};
  static_assert(std::same_as<decltype(own), CoupledSystem<Tilted>>);
  own.advance(6);
  show_dynamics("coupled.own", own);

  CoupledSystem in_float{model, start, Probing{16}, Leapfrog{}};
  CoupledSystem own_in_float(model, start, MaleFemale{.members = 8, .seed = 2}, Leapfrog{}, Tilted{0.5});
  in_float.advance(10);
  own_in_float.advance(10);
  show_float("coupled.float", in_float.fermion_number(), in_float.boson_energy(), own_in_float.fermion_number());
}

double energy_of(const BosonicSystem<>& bosons) { return bosons.boson_energy(); }
double end_of(const PrescribedSystem<HandmadeSphaleron>& bosons) { return bosons.natural_end(); }

void riding_in_a_background() {
  const HandmadeSphaleron sphaleron = small_sphaleron(0.2);
  DrivenSystem system{sphaleron, Probing{16, 3, 2}, Leapfrog{0.1}, doubles()};
  static_assert(std::same_as<decltype(system), DrivenSystem<HandmadeSphaleron>>);
  const PrescribedSystem<HandmadeSphaleron>& bosons = system;
  const auto& [u, phi] = system.fields();
  system.advance();
  system.advance(19);
  const Site x = small_box().site(1, 2, 3);
  show("driven.held", u[axis_y][x].q2, phi[x].q1, end_of(system), system.natural_end());
  show_bosons("driven.as_bosons", bosons);
  DrivenSystem<HandmadeSphaleron> moved = std::move(system);
  moved.advance(5);
  show_bosons("driven", moved);
  show_fermions("driven", moved);
  show("driven.more", checksum(moved.fermion_number_density()), moved.footprint().passes, moved.ranks().rank());
  system = std::move(moved);
  system.advance(2);
  show_fermions("driven.assigned", system);

  std::optional<DrivenSystem<Twist>> own;
  own.emplace(Twist{}, Exact{}, Leapfrog{0.1}, doubles());
  own->advance(10);
  show_fermions("driven.own", *own);
  DrivenSystem<Twist> braced({.higgs = 0.4}, MaleFemale{5}, StaggeredTime{0.1}, {Precision::float64});
  braced.advance(10);
  show("driven.braced", braced.fermion_number(), braced.fermion_number_error());

  DrivenSystem in_float(small_sphaleron(), Probing{.members = 16, .replicas = 1}, StaggeredTime{.dt = 0.1});
  in_float.advance(25);
  show_float("driven.float", in_float.fermion_number(), in_float.fermion_number_error());
}

void riding_in_bosons() {
  const Model model = small_model(0.2);
  const BosonicSystem<> alone{model, rough_start(), Leapfrog{0.1}};
  DrivenSystem system{alone, Probing{16}, Leapfrog{0.1}, doubles()};
  static_assert(std::same_as<decltype(system), DrivenSystem<BosonicSystem<>>>);
  const BosonicSystem<>& bosons = system;
  const auto& [e, pi] = system.momenta();
  system.advance(20);
  const Site x = small_box().site(1, 2, 3);
  show("riding.held", e[axis_z][x].a3, pi[x].q1, energy_of(system), alone.step());
  show_dynamics("riding.as_bosons", bosons);
  show_dynamics("riding", system);
  show_fermions("riding", system);
  show("riding.density", checksum(system.fermion_number_density()));

  DrivenSystem<BosonicSystem<>> braced{
      {model, rough_start(), Leapfrog{0.1}}, MaleFemale{6}, StaggeredTime{0.1}, {.precision = Precision::float64}};
  braced.advance(10);
  show_fermions("riding.pairs", braced);

  DrivenSystem own{BosonicSystem{model, rough_start(), Leapfrog{}, Tilted{0.5}}, Probing{8}, Leapfrog{}};
  static_assert(std::same_as<decltype(own), DrivenSystem<BosonicSystem<Tilted>>>);
  own.advance(10);
  show_dynamics("riding.own", own);
  show_float("riding.own.fermions", own.fermion_number(), own.potential().tilt);
}

void errors() {
  const Geometry box{2};
  const HiggsStart runaway{HiggsField<>(box, {1, 0, 0, 0}), HiggsField<>(box, {1000, 0, 0, 0})};
  show("errors", throws<InvalidInput>([] { return DrivenSystem(small_sphaleron(), Exact{}, Leapfrog{0.5}).step(); }),
       throws<InvalidInput>([] { PrescribedSystem(small_sphaleron(), 0.1).advance(-1); }),
       throws<Breakdown>([&] { BosonicSystem(Model{}, runaway, Leapfrog{0.2}).advance(100); }));
}

void run() {
  prescribed();
  bosonic();
  coupled();
  riding_in_a_background();
  riding_in_bosons();
  errors();
}

}  // namespace pinned::systems
