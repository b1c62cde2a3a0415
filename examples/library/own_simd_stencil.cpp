// A stencil of one's own with SIMD: stout smearing, which smooths the links after a quench. The formula is written
// once, and runs on plain fields and on packed ones.
#include <chrono>
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

/// exp(−ε i vec(W)·σ) U_j(x), where W is the sum of the plaquettes that start with that link.
template <Scalar Real>
SU2Link<Real> stout(const GaugeField<Real>& u, SiteOf<Real> x, Axis j) {
  constexpr double epsilon = 0.05;
  return exponential(-epsilon * vec(u[j][x] * staples(u, x, j))) * u[j][x];
}

/// The plain loop, on all threads.
void smear(const GaugeField<>& from, GaugeField<>& to) {
  for_each_site(from.geometry(), [&](Site x) {
    for (const Axis j : axes) to[j][x] = stout(from, x, j);
  });
}

/// The SIMD loop, on the same threads.
void smear(const SimdLoop& simd, const GaugeField<SimdReal>& from, GaugeField<SimdReal>& to) {
  simd.for_each([&](SimdSite x) {
    for (const Axis j : axes) to[j][x] = stout(from, x, j);
  });
  simd.update_halo(to);
}

/// The sum of 1 − ½ tr(plaquette) over a site's three planes.
template <Scalar Real>
Real curvature(const GaugeField<Real>& u, SiteOf<Real> x) {
  Real sum = 0;
  for (const Axis j : axes) sum += 1 - plaquette(u, x, j, next(j)).q0;
  return sum;
}

template <std::invocable Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int main() {
  const Geometry box{32};
  const Model model = one_family_model({.am_h = 0.8});
  BosonicSystem system{model, tachyonic_start(box, model, /*seed=*/1), Leapfrog{.dt = 0.2}};
  evolve(system, {.until = 12, .measure_every = 100});

  const SimdLoop simd{box, /*reach=*/1};
  GaugeField<> plain = system.fields().u;
  GaugeField<> next_plain = plain;
  GaugeField<SimdReal> packed = simd.pack(plain);
  GaugeField<SimdReal> next_packed = packed;

  std::cout << "sweeps,curvature_plain,curvature_simd,speed_up\n";
  for (int sweeps = 1; sweeps <= 10; ++sweeps) {
    const double slow = seconds_of([&] { smear(plain, next_plain); });
    const double fast = seconds_of([&] { smear(simd, packed, next_packed); });
    std::swap(plain, next_plain);
    std::swap(packed, next_packed);
    std::cout << sweeps << ',' << sum_over_sites(box, [&](Site x) { return curvature(plain, x); }) << ','
              << simd.sum([&](SimdSite x) { return curvature(packed, x); }) << ',' << slow / fast << '\n';
  }
}
