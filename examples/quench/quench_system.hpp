// The definition of start_quench.
#pragma once

#include "common/simulation.hpp"
#include "quench_plan.hpp"

namespace program {

/// From Φ = 0 the bath would find a quench's defects too. The vacuum has none.
template <ewlat::PotentialWithStart Q>
typename Theory<Q>::Start warm_start(const Plan& plan, const Theory<Q>& theory, const ewlat::CpOddTerm& theta) {
  ewlat::HeatBath bath = theory.bath.value();
  bath.progress = plan.progress_of("warming");
  ewlat::Model model = plan.model;
  if (plan.back_reacts() && !plan.is_warm()) model.fermions.yukawa = ewlat::Yukawa();  // cold ones give no thermal mass
  std::optional<typename Theory<Q>::Start> start;
  plan.resources.ranks->together([&] {
    start = thermal_start(ewlat::uniform_vacuum<typename Q::Fields>(plan.box, plan.model.bosons, theory.quench), model,
                          bath, theory.quench, theta);
  });
  return std::move(start.value());
}

template <ewlat::PotentialWithStart Q>
std::unique_ptr<Simulation> start_quench(const Plan& plan, const Parameters& p, const Theory<Q>& theory) {
  using namespace ewlat;
  const auto with_columns = [&](auto system) {
    const auto with = [&](auto... scalars) {
      return simulation_of(std::move(system), plan, p, BosonEnergy{}, FermionEnergy{}, GaussResidue{}, scalars...);
    };
    if constexpr (Q::Fields::doublets > 1) {
      return with(SecondHiggs2{});
    } else if constexpr (Q::Fields::singlets > 0) {
      return with(MeanSinglet{});
    } else {
      return with();
    }
  };
  const MirrorImage image = *p.cp_mirror ? MirrorImage::cp : *p.p_mirror ? MirrorImage::p : MirrorImage::none;
  const CpOddTerm theta(plan.model.bosons, theory.theta);
  const auto start = [&] {
    if (theory.from_file) return image_of(*theory.from_file, image);
    if (theory.bath) return warm_start(plan, theory, theta);
    if constexpr (Q::Fields::doublets > 1) {
      return theory.quench.start(plan.box, *p.seed, image, plan.leading_doublet);
    } else {
      return theory.quench.start(plan.box, *p.seed, image);
    }
  };
  const auto bosons_with = [&](auto stepper) {
    return BosonicSystem(plan.model, start(), stepper, theory.quench, theta);
  };

  const Leapfrog stepper{plan.dt};
  auto bosons = plan.content.precision == Precision::float32 ? bosons_with(InFloat{stepper}) : bosons_with(stepper);
  if (!plan.ensemble) return with_columns(std::move(bosons));
  const Ensemble ensemble = image_of(*plan.ensemble, *p.mirror_fermions ? image : MirrorImage::none);
  if (plan.back_reacts())
    return with_columns(CoupledSystem(std::move(bosons), ensemble, plan.integrator, plan.resources));
  return with_columns(DrivenSystem(std::move(bosons), ensemble, plan.integrator, plan.resources));
}

}  // namespace program
