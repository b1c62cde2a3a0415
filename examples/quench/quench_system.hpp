// The definition of start_quench.
#pragma once

#include "common/simulation.hpp"
#include "quench_start.hpp"

namespace program {

template <ewlat::PotentialWithStart Q>
std::unique_ptr<Simulation> start_quench(const Plan& plan, const Q& quench, const QuenchChoices& choices) {
  using namespace ewlat;
  const auto with_columns = [&](auto system) {
    const auto with = [&](auto... scalars) {
      return simulation_of(std::move(system), plan, BosonEnergy{}, FermionEnergy{}, GaussResidue{}, scalars...);
    };
    if constexpr (Q::Fields::doublets > 1) {
      return with(SecondHiggs2{});
    } else if constexpr (Q::Fields::singlets > 0) {
      return with(MeanSinglet{});
    } else {
      return with();
    }
  };
  const auto potential = [&] {
    if constexpr (Q::Fields::doublets > 1) {
      return quench;
    } else {
      return WithCounterterm(quench, choices.counterterm);
    }
  };
  const CpOddTerm theta(plan.model.bosons, choices.scalars.theta);
  const auto start = [&] {
    auto drawn = quench.start(plan.box, plan.seed, choices.image);
    if (const auto* given = choices.start.template fields<decltype(drawn)>()) return image_of(*given, choices.image);
    if (!choices.start.temperature()) return drawn;
    // From Φ = 0 the bath would find a quench's defects too. A uniform field has none.
    typename Q::Fields uniform(plan.box);
    uniform.phi = HiggsField<>(plan.box, {std::sqrt(plan.model.bosons.vacuum_rho())});
    return thermal_start(std::move(uniform), plan.model, {*choices.start.temperature(), plan.seed, plan.dt},
                         potential(), theta);
  };
  const auto bosons_with = [&](auto stepper) {
    return BosonicSystem(plan.model, start(), stepper, potential(), theta);
  };

  const Leapfrog stepper{plan.dt};
  auto bosons = plan.content.precision == Precision::float32 ? bosons_with(InFloat{stepper}) : bosons_with(stepper);
  if (!plan.ensemble) return with_columns(std::move(bosons));
  const Ensemble ensemble = image_of(*plan.ensemble, choices.mirror_fermions ? choices.image : MirrorImage::none);
  if (choices.back_reaction)
    return with_columns(CoupledSystem(std::move(bosons), ensemble, plan.integrator, plan.resources));
  return with_columns(DrivenSystem(std::move(bosons), ensemble, plan.integrator, plan.resources));
}

}  // namespace program
