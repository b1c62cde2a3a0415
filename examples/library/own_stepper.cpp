// A stepper of one's own, and how well it keeps the energy of a quench, beside the library's two.
#include <algorithm>
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

/// Five symmetric steps of lengths w, w, 1 − 4w, w, w. With 4w³ + (1 − 4w)³ = 0 the whole is of fourth order. They are
/// shorter than the three of FourthOrder, and so is the way back in time. It satisfies ewlat::Stepper.
struct FiveStages {
  double dt;

  void step(BosonMotion& bosons) const {
    const double w = 1 / (4 - std::cbrt(4.0));
    double before = 0;  // the last kick of a stage and the first of the next are made as one
    for (const double length : {w, w, 1 - 4 * w, w, w}) {
      bosons.kick((before + length) * dt / 2);
      bosons.drift(length * dt);
      before = length;
    }
    bosons.kick(before * dt / 2);
  }
};

/// The largest change of the energy during a quench, as a share of it.
double energy_error(Stepper auto stepper) {
  const Geometry box{12};
  const Model model = one_family_model({.am_h = 0.8});
  BosonicSystem system{model, tachyonic_start(box, model, /*seed=*/1), stepper};
  const double at_start = system.boson_energy();
  double worst = 0;
  evolve(system, {.until = 16},
         [&](const auto& now) { worst = std::max(worst, std::abs(now.boson_energy() - at_start)); });
  return worst / at_start;
}

int main() {
  std::cout << "dt,leapfrog,fourth_order,five_stages\n";
  for (const double dt : {0.2, 0.1, 0.05}) {
    std::cout << dt << ',' << energy_error(Leapfrog{dt}) << ',' << energy_error(FourthOrder{dt}) << ','
              << energy_error(FiveStages{dt}) << '\n';
  }
}
