// The sphaleron rate of the hot symmetric phase: Γ = d⟨ΔN_cs²⟩/dt over the volume.
//
//     sphaleron_rate [BETA_L [SITES [SAMPLES [MASS]]]]          8.6, 20, 2400 and 0 unless given
//
// MASS is that of the Higgs field in lattice units, where 10 stands for the gauge field alone. With 0 it has the usual
// potential, and its thermal mass restores the symmetry.
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

const Model theory{.thermal_masses = false};  // the bare lattice, as the published rates have it
constexpr double dt = 0.1;

struct WithMass {
  double mass;
  QuarticPotential usual{theory.bosons};

  [[nodiscard]] double energy(double rho, double t) const {
    return mass > 0 ? mass * mass * rho : usual.energy(rho, t);
  }
  [[nodiscard]] double slope(double rho, double t) const { return mass > 0 ? mass * mass : usual.slope(rho, t); }
};

/// Γ/α⁴T⁴ from one thermal state, which is tied to a vacuum at times 4β apart. The magnetic length 1/g²T is β/4.
double rate(const Geometry& box, double beta, int samples, const WithMass& potential, std::uint64_t seed,
            double& slip) {
  const HeatBath bath{.temperature = 4 / (theory.bosons.g2 * beta), .seed = seed, .dt = dt};
  BosonicSystem system{theory, thermal_start(BosonFields<>(box), theory, bath, potential), InFloat{Leapfrog{dt}},
                       potential};
  const Index interval = std::llround(4 * beta / dt);
  VacuumTie tie;
  std::vector<double> n(samples + 2);
  for (double& value : n) {
    system.advance(interval);
    const TiedChernSimons tied = tie(system);
    value = static_cast<double>(tied.vacuum);
    slip = std::max(slip, std::abs(tied.slip));
  }
  // A crossing that soon turns back adds the same to one interval and to two.
  double growth = 0;
  for (int i = 0; i < samples; ++i)
    growth += std::pow(n[i + 2] - n[i], 2) - (std::pow(n[i + 1] - n[i], 2) + std::pow(n[i + 2] - n[i + 1], 2)) / 2;
  return growth * std::pow(std::numbers::pi * beta, 4) / static_cast<double>(samples * box.volume() * interval) / dt;
}

int main(int argc, char** argv) try {
  const auto argument = [&](int i, double otherwise) { return i < argc ? std::stod(argv[i]) : otherwise; };
  const double beta = argument(1, 8.6);
  const Geometry box{static_cast<int>(argument(2, 20))};
  const auto samples = static_cast<int>(argument(3, 2400));
  const int blocks = std::min(samples / 10, 20);  // each has its own thermal state, which costs as much as 15 samples
  const WithMass potential{argument(4, 0)};
  if (blocks < 2) throw InvalidInput("SAMPLES must be 20 or more");

  double mean = 0;
  double squares = 0;
  double slip = 0;
  for (int block = 1; block <= blocks; ++block) {
    const double one = rate(box, beta, samples / blocks, potential, block, slip);
    mean += one / blocks;
    squares += one * one / blocks;
  }
  std::cout << "beta,sites,mass,over_alpha4_T4,over_alpha4_T4_err,largest_slip\n"
            << beta << ',' << box[axis_x] << ',' << potential.mass << ',' << mean << ','
            << std::sqrt((squares - mean * mean) / (blocks - 1)) << ',' << slip << '\n';
} catch (const std::logic_error& error) {
  std::cerr << "error: " << error.what() << "\nusage: sphaleron_rate [BETA_L [SITES [SAMPLES [MASS]]]]\n";
  return 2;
}
