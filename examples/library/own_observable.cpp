// Observables of one's own: one of the bosons, and one of the fermions.
#include <ewlat/ewlat.hpp>
#include <iostream>

using namespace ewlat;

/// The mean of 1 − ½ tr(plaquette). It satisfies ewlat::Observable.
struct Curvature {
  static constexpr std::string_view name = "curvature";

  double operator()(const System auto& system) const {
    const double sum = sum_over_sites(system.geometry(), [&](Site x) {
      double here = 0;
      for (const Axis j : axes) here += 1 - plaquette(system.fields().u, x, j, next(j)).q0;
      return here;
    });
    return sum / static_cast<double>(3 * system.geometry().volume());
  }
};

using Field = Lattice<WilsonFermion<1>>;

/// The mean of Ψ†βΨ over the doublet of one field of the ensemble.
std::vector<double> scalar_density(const Field& psi, const Field& /*next_step*/, const BosonFields<>& /*bosons*/) {
  const Geometry& box = psi.geometry();
  const double sum = sum_over_sites(box, [&](Site x) { return dot(psi[x].doublet[0], beta(psi[x].doublet[0])); });
  return {sum / static_cast<double>(box.volume())};
}

/// Its expectation value, the condensate.
struct Condensate {
  static constexpr std::string_view name = "condensate";
  TrackedMeasurement density;

  double operator()(const System auto& system) const { return system.estimate(density).mean[0]; }
};

int main() {
  const HandmadeSphaleron sphaleron{Geometry{8}, one_family_model(), {.transitions = 1, .duration = 6}};
  DrivenSystem system{sphaleron, Probing{.members = 128}, Leapfrog{}};
  const Condensate condensate{system.track<1>("condensate", 1, scalar_density)};
  const Outcome outcome =
      evolve(system, {.measure_every = 12}, CsvTable{std::cout, ChernSimons{}, Curvature{}, condensate});
  std::cerr << outcome.doubts;
}
