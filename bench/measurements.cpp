// The spectra, the flow, and a warm start.
#include <memory>

#include "timing.hpp"

namespace bench {
namespace {

constexpr double time_step = 0.1;
constexpr double particle_bin = 0.8;

BosonicSystem<> fallen(const Geometry& box) {
  BosonicSystem system{Model{}, tachyonic_start(box, {}, 1), Leapfrog{0.25}};
  system.advance(60);
  return system;
}

/// A unit is a site of a leapfrog field, in one product with h or in one step.
void add_particles(const std::string& name, const Geometry& box, const OneFamily& couplings, Index members) {
  const Model model = one_family_model(couplings);
  const auto units = static_cast<double>(members * box.volume());
  add("particles/" + name, {}, 2, [=] {
    const auto products = static_cast<double>(particle_products(box, model, particle_bin));
    const auto system = std::make_shared<DrivenSystem<HandmadeSphaleron>>(HandmadeSphaleron(box, model),
                                                                          Probing{members, 1}, Leapfrog{time_step});
    return Work{products * units, [system] { benchmark::DoNotOptimize(particle_spectrum(*system, particle_bin)); }};
  });
  add("particles/riding-kernel/" + name, {}, 8, [=] {
    const auto roster =
        std::make_shared<detail::Roster>(box, DiracOperator(model.fermions), Probing{members, 1}, false);
    const std::shared_ptr store = detail::make_cpu_store(*roster, Precision::float32, time_step);
    BosonFields<> vacuum(box);
    HandmadeSphaleron(box, model).fill(0, vacuum);
    store->hold({0, roster->size()});
    store->start({HiggsMatrix<>{detail::vacuum_higgs(model)}}, vacuum);
    return Work{store->window() * units, [roster, store] { store->ride(1, {}); },
                [store, vacuum] {
                  for (int step = 0; step < store->window(); ++step) store->queue(vacuum);
                }};
  });
}

/// A unit is a site of a member, so that the ratio of the two is the start in steps.
template <class Make>
void add_warm_start(const std::string& name, const Make& make) {
  const auto units = static_cast<double>(1024 * Geometry{16}.volume());
  add("warm/start/" + name, {}, 2, [=] { return Work{units, [make] { benchmark::DoNotOptimize(make()); }}; });
  add("warm/step/" + name, {}, 4, [=] {
    return Work{32 * units, [system = std::make_shared<decltype(make())>(make())] { system->advance(32); }};
  });
}

void add_warm_starts(const std::string& name, double yukawa) {
  Model model = one_family_model({.yukawa = yukawa});
  model.fermion_temperature = 0.1;
  const auto bosons = [model] { return BosonicSystem{model, tachyonic_start(Geometry{16}, model, 1)}; };
  const Probing members{256, 4};
  add_warm_start(name + "/riding", [=] { return DrivenSystem{bosons(), members}; });
  add_warm_start(name + "/staggered", [=] { return DrivenSystem{bosons(), members, StaggeredTime{}}; });
  add_warm_start(name + "/coupled", [=] { return CoupledSystem{bosons(), members}; });
}

}  // namespace

void add_measurements() {
  for (const Geometry& box : boxes()) {
    const auto sites = static_cast<double>(box.volume());
    add("bosons/spectra/" + label(box), {}, 10, [=] {
      return Work{sites, [system = fallen(box)] { benchmark::DoNotOptimize(boson_spectra(system)); }};
    });
    add("bosons/flow-step/" + label(box), {}, 20, [=] {
      return Work{sites, [flow = std::make_shared<GradientFlow<BosonFields<>>>(fallen(box))] { flow->step(); }};
    });
  }
  add_warm_starts("massless", 0);
  add_warm_starts("yukawa", 0.5);
  add_particles("massless/32", Geometry{32}, {}, 512);
  add_particles("r=1/32", Geometry{32}, {.wilson_r = 1}, 512);
  add_particles("few-fields/32", Geometry{32}, {}, 64);
  add_particles("yukawa/16", Geometry{16}, {.yukawa = 0.5}, 512);
}

}  // namespace bench
