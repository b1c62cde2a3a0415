// A background of one's own: the uniform field A_j = a(t) σ_j/2, whose E and B are parallel.
// In the continuum N_cs = V a³/8π², in magnitude.
#include <cmath>
#include <ewlat/ewlat.hpp>
#include <iostream>
#include <numbers>

using namespace ewlat;

/// It satisfies ewlat::Background.
struct IsotropicField {
  [[nodiscard]] static Geometry geometry() { return {12, 12, 12}; }
  [[nodiscard]] static Model model() { return one_family_model(); }
  [[nodiscard]] static double duration() { return 20; }

  static void fill(double t, BosonFields<>& fields) {
    const double a = 0.3 * std::pow(std::sin(std::numbers::pi / 2 * t / duration()), 2);
    const HiggsMatrix<> vacuum{std::sqrt(model().bosons.vacuum_rho()), 0, 0, 0};
    for_each_site(geometry(), [&](Site x) {
      fields.phi[x] = vacuum;
      fields.u[axis_x][x] = exponential(SU2Algebra<>{a / 2, 0, 0});
      fields.u[axis_y][x] = exponential(SU2Algebra<>{0, a / 2, 0});
      fields.u[axis_z][x] = exponential(SU2Algebra<>{0, 0, a / 2});
    });
  }
};

int main() {
  DrivenSystem system{IsotropicField{}, Probing{.members = 32}};
  const Outcome outcome =
      evolve(system, {.measure_every = 20}, CsvTable{std::cout, ChernSimons{}, FermionNumber{}, FermionNumberError{}});
  std::cerr << outcome.doubts;
}
