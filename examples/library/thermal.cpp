// Classical bosons in equilibrium, at rising temperatures: the Higgs field melts, and equipartition holds throughout.
#include <ewlat/ewlat.hpp>
#include <iostream>

int main() {
  using namespace ewlat;
  const Geometry box{12};
  // The fermions give the Higgs field their share of its thermal mass.
  const Model model{.bosons = {.am_h = 0.8, .mh_over_mw = 1.556},
                    .fermions = {.yukawa = with_three_colours(yukawa_from(standard_model_spectrum()))}};
  const double g2 = model.bosons.g2;

  std::cout << "T_over_mH,higgs2_subtracted,kinetic_over_T,beta_times_plaquette,gauss\n";
  for (const double temperature : {0.05, 0.25, 0.5, 0.75, 1.0, 1.25}) {
    const HeatBath bath{.temperature = temperature * model.bosons.am_h, .seed = 1, .dt = 0.1};
    const BosonicSystem system{model, thermal_start(box, model, bath), Leapfrog{bath.dt}};

    const BosonMomenta<> p = system.momenta_at_step();
    const auto mean_over_t = [&](const auto& energy) {
      return sum_over_sites(box, energy) / static_cast<double>(box.volume()) / bath.temperature;
    };
    const double kinetic = mean_over_t([&](Site x) {
      return norm2(p.pi[x]) + (norm2(p.e[axis_x][x]) + norm2(p.e[axis_y][x]) + norm2(p.e[axis_z][x])) / (2 * g2);
    });
    const double magnetic =
        mean_over_t([&](Site x) { return 4 / g2 * (1 - plaquette(system.fields().u, x, axis_x, axis_y).q0); });
    std::cout << temperature << ',' << SubtractedHiggs2{}(system) << ',' << kinetic << ',' << magnetic << ','
              << system.gauss_residue() << '\n';
  }
}
