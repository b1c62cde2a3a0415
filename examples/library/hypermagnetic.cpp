// The anomaly of hypercharge: a helical hypermagnetic field is switched on by hand, and makes N_f = −N_cs_Y.
#include <cmath>
#include <ewlat/ewlat.hpp>
#include <iostream>
#include <numbers>

using namespace ewlat;
using std::numbers::pi;

/// B = b(t) (sin kz, cos kz, 0), which is its own curl over k. So N_cs_Y = −V k b²/16π².
struct HelicalField {
  [[nodiscard]] static Geometry geometry() { return {12, 12, 32}; }
  [[nodiscard]] static Model model() { return one_family_model({.sin2_theta_w = 0.223}); }
  [[nodiscard]] static double duration() { return 30; }

  static void fill(double t, BosonFields<>& fields) {
    const double b = 0.42 * std::pow(std::sin(pi / 2 * t / duration()), 2);
    for_each_site(geometry(), [&](Site x) {
      const double kz = 2 * pi * x[axis_z] / geometry()[axis_z];
      (*fields.b)[axis_x][x] = b * std::sin(kz);
      (*fields.b)[axis_y][x] = b * std::cos(kz);
    });
  }
};

int main() {
  DrivenSystem system{HelicalField{}, Probing{.members = 128, .replicas = 2}};
  const Outcome outcome = evolve(system, {.measure_every = 30},
                                 CsvTable{std::cout, HyperChernSimons{}, FermionNumber{}, FermionNumberError{}});
  std::cerr << outcome.doubts;
}
