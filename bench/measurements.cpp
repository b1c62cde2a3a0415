// The spectra, and the flow.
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
  add_particles("massless/32", Geometry{32}, {}, 512);
  add_particles("r=1/32", Geometry{32}, {.wilson_r = 1}, 512);
  add_particles("few-fields/32", Geometry{32}, {}, 64);
  add_particles("yukawa/16", Geometry{16}, {.yukawa = 0.5}, 512);
}

}  // namespace bench
