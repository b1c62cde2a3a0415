// The small cases that several programs of this folder share.
#pragma once

#include <cmath>
#include <ewlat/ewlat.hpp>
#include <string>
#include <utility>
#include <vector>

#include "show.hpp"

namespace pinned {

inline ewlat::Resources doubles() { return {.precision = ewlat::Precision::float64}; }

/// A quench of this model has unstable modes along each axis of small_box().
inline ewlat::Model small_model(double y = 0) { return ewlat::one_family_model({.am_h = 2.2, .yukawa = y}); }
inline ewlat::Geometry small_box() { return {5, 4, 6}; }

/// A start with no symmetry, in which every observable moves at once.
inline ewlat::HiggsStart rough_start(const ewlat::Geometry& box = small_box()) {
  const auto waves = [&](double shift) {
    return ewlat::make_lattice(box, [&](ewlat::Site s) {
      const auto angle = [&](ewlat::Axis j) { return 2 * std::acos(-1.0) * s[j] / box[j] + shift; };
      const double x = angle(ewlat::axis_x);
      const double y = angle(ewlat::axis_y);
      const double z = angle(ewlat::axis_z);
      return ewlat::HiggsMatrix<>{0.6 + 0.4 * std::cos(x + y), std::sin(x + z), std::sin(y + 1), std::sin(z - y + 2)};
    });
  };
  return {waves(0), waves(0.7)};
}

/// 40 steps of dt = 0.1.
inline ewlat::HandmadeSphaleron small_sphaleron(double y = 0) {
  return {small_box(), ewlat::one_family_model({.yukawa = y}), {.transitions = 1, .duration = 1.68}};
}

/// A potential of one's own, which depends on time.
struct Tilted {
  double tilt;
  [[nodiscard]] double energy(double rho, double t) const { return 0.2 * rho * rho - tilt * t * rho; }
  [[nodiscard]] double slope(double rho, double t) const { return 0.4 * rho - tilt * t; }
};

/// A background of one's own, with both optional members.
struct Twist {
  double rate = 0.1;
  double higgs = 0.8;

  [[nodiscard]] static ewlat::Geometry geometry() { return small_box(); }
  [[nodiscard]] static ewlat::Model model() { return ewlat::one_family_model({.yukawa = 0.3}); }
  [[nodiscard]] static double duration() { return 2; }
  [[nodiscard]] double fermion_vacuum() const { return higgs; }
  [[nodiscard]] std::vector<std::pair<std::string, double>> parameters() const { return {{"twist_rate", rate}}; }

  void fill(double t, ewlat::BosonFields<>& fields) const {
    ewlat::for_each_site(fields.geometry(), [&](ewlat::Site x) {
      const double a = rate * t * t * (1 + 0.1 * x[ewlat::axis_y]);
      fields.u[ewlat::axis_x][x] = ewlat::exponential(ewlat::SU2Algebra<>{a, 0, 0});
      fields.u[ewlat::axis_y][x] = ewlat::exponential(ewlat::SU2Algebra<>{0, a, 0});
      fields.u[ewlat::axis_z][x] = ewlat::exponential(ewlat::SU2Algebra<>{0, 0, a});
      fields.phi[x] = {higgs, a, 0, 0};
    });
  }
};

/// The members that all systems have.
template <ewlat::System S>
void show_bosons(const std::string& label, const S& system) {
  const ewlat::Site x = system.geometry().site(1, 2, 3);
  show(label + ".clock", system.step(), system.time(), system.dt(), system.model().bosons.am_h);
  show(label + ".potential", system.potential().energy(0.3, 0.5), system.potential().slope(0.3, 0.5));
  show(label + ".fields", system.fields().u[ewlat::axis_y][x].q2, system.fields().phi[x].q1);
  show(label + ".momenta", system.momenta().e[ewlat::axis_z][x].a3, system.momenta().pi[x].q1);
  show(label + ".chern_simons", system.chern_simons(), system.chern_simons_clover());
}

template <ewlat::System S>
void show_fermions(const std::string& label, const S& system) {
  show(label + ".fermions", system.fermion_number(), system.fermion_number_error(), system.fermion_energy());
}

/// A budget that holds about a fifth of the fields of a riding ensemble.
inline ewlat::Resources tight_budget(const ewlat::Geometry& box, const ewlat::Model& model, ewlat::Probing ensemble) {
  const double all = ewlat::footprint(box, model, ensemble, ewlat::Leapfrog{0.1}, false, doubles()).bytes;
  ensemble.replicas /= 2;
  const double half = ewlat::footprint(box, model, ensemble, ewlat::Leapfrog{0.1}, false, doubles()).bytes;
  return {.precision = ewlat::Precision::float64, .memory_gb = (all - 1.6 * (all - half)) / 1e9};
}

}  // namespace pinned
