// A stencil of one's own on Lattice<T>: diffusion smooths φ†φ after a quench, and shows how large its lumps are.
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

/// One step of diffusion, on all threads.
Lattice<double> smoothed(const Lattice<double>& f) {
  return make_lattice(f.geometry(), [&](Site x) {
    double sum = 6 * f[x];
    for (const Axis j : axes) sum += f[x + j] + f[x - j];
    return sum / 12;
  });
}

int main() {
  const Geometry box{16, 16, 16};
  const Model model = one_family_model({.am_h = 0.8});
  BosonicSystem system{model, tachyonic_start(box, model, /*seed=*/1), Leapfrog{.dt = 0.1}};
  evolve(system, {.until = 12, .measure_every = 100});

  Lattice<double> rho = make_lattice(box, [&](Site x) { return norm2(system.fields().phi[x]); });
  const auto volume = static_cast<double>(box.volume());
  std::cout << "sweeps,mean,variance\n";
  for (int sweeps = 0; sweeps <= 10; ++sweeps, rho = smoothed(rho)) {
    const double mean = sum_over_sites(box, [&](Site x) { return rho[x]; }) / volume;
    const double variance = sum_over_sites(box, [&](Site x) { return (rho[x] - mean) * (rho[x] - mean); }) / volume;
    std::cout << sweeps << ',' << mean << ',' << variance << '\n';
  }
}
