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
  const auto riders = [=] {
    return std::make_shared<DrivenSystem<HandmadeSphaleron>>(HandmadeSphaleron(box, model), Probing{members, 1},
                                                             Leapfrog{time_step});
  };
  add("particles/" + name, {}, 2, [=] {
    const auto products = static_cast<double>(particle_products(box, model, particle_bin));
    return Work{products * units,
                [system = riders()] { benchmark::DoNotOptimize(particle_spectrum(*system, particle_bin)); }};
  });
  add("particles/riding-kernel/" + name, {}, 8, [=] {
    const auto system = riders();
    detail::FieldStore* store = &system->fermions(detail::Internal{}).store();
    return Work{store->window() * units, [=] { store->ride(1, {}); },
                [=] {
                  for (int step = 0; step < store->window(); ++step) store->queue(system->fields());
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
  add_particles("massless/32", Geometry{32}, {.wilson_r = 0.5}, 512);
  add_particles("r=1/32", Geometry{32}, {}, 512);
  add_particles("few-fields/32", Geometry{32}, {.wilson_r = 0.5}, 64);
  add_particles("yukawa/16", Geometry{16}, {.wilson_r = 0.5, .yukawa = 0.5}, 512);
}

}  // namespace bench
