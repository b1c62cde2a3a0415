// The sphaleron rate of the hot symmetric phase: Γ = d⟨ΔN_cs²⟩/dt over the volume, from the cooled N_cs.
//
//     sphaleron_rate [BETA_L [SITES [SAMPLES]]]          8, 24 and 600 unless given
//
// On a lattice N_cs also drifts where no sphaleron is crossed. That is the work of the short waves, so a small box
// shows it too. There a long flow reaches a vacuum, and whatever is not an integer is the drift.
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

const Model theory;  // the thermal mass restores its symmetry
constexpr double dt = 0.1;
constexpr int blocks = 20;

/// The cooled N_cs of a thermal state, at times 4β apart. The magnetic length 1/g²T is β/4.
std::vector<double> history(const Geometry& box, double beta, int samples, double tau) {
  const HeatBath bath{.temperature = 4 / (theory.bosons.g2 * beta), .dt = dt};
  BosonicSystem system{theory, thermal_start(box, theory, bath), InFloat{Leapfrog{dt}}};
  std::vector<double> n_cs(samples + 2);
  for (double& value : n_cs) {
    value = cooled_topology(system, tau).chern_simons;
    system.advance(std::llround(4 * beta / dt));
  }
  return n_cs;
}

/// Γ/α⁴T⁴ and its error. What cooling leaves of the thermal noise is the same after one interval and after two.
std::array<double, 2> rate(const Geometry& box, double beta, const std::vector<double>& n_cs, double (*part)(double)) {
  const int each = static_cast<int>(n_cs.size() - 2) / blocks;
  const double unit = static_cast<double>(box.volume()) * 4 * beta * std::pow(std::numbers::pi * beta, -4);
  double sum = 0;
  double squares = 0;
  for (int block = 0; block < blocks; ++block) {
    double mean = 0;
    for (int i = block * each; i < (block + 1) * each; ++i)
      mean += (std::pow(part(n_cs[i + 2] - n_cs[i]), 2) - std::pow(part(n_cs[i + 1] - n_cs[i]), 2)) / (each * unit);
    sum += mean / blocks;
    squares += mean * mean / blocks;
  }
  return {sum, std::sqrt((squares - sum * sum) / (blocks - 1))};
}

int main(int argc, char** argv) try {
  const double beta = argc > 1 ? std::stod(argv[1]) : 8;
  const Geometry box{argc > 2 ? std::stoi(argv[2]) : 24};
  const int samples = argc > 3 ? std::stoi(argv[3]) : 600;
  if (samples < blocks) throw InvalidInput("SAMPLES must be 20 or more");

  const Geometry small{6};
  const auto [all, all_error] =
      rate(box, beta, history(box, beta, samples, beta * beta / 16), [](double n) { return n; });
  const auto [drift, drift_error] =
      rate(small, beta, history(small, beta, samples, 100), [](double n) { return n - std::round(n); });
  const double error = std::hypot(all_error, drift_error);
  const double alpha = theory.bosons.g2 / (4 * std::numbers::pi);
  std::cout << "beta,sites,diffusion,diffusion_err,drift,drift_err,over_alpha4_T4,over_alpha4_T4_err,over_alpha5_T4,"
            << "over_alpha5_T4_err\n"
            << beta << ',' << box[axis_x] << ',' << all << ',' << all_error << ',' << drift << ',' << drift_error << ','
            << all - drift << ',' << error << ',' << (all - drift) / alpha << ',' << error / alpha << '\n';
} catch (const std::logic_error& error) {
  std::cerr << "error: " << error.what() << "\nusage: sphaleron_rate [BETA_L [SITES [SAMPLES]]]\n";
  return 2;
}
