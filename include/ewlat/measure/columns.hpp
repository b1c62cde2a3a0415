// The columns of a table. Each is a name, and a number taken from a system at its present step.
#pragma once

#include <concepts>
#include <ewlat/bosons/leading_doublet.hpp>
#include <ewlat/bosons/winding.hpp>
#include <ewlat/io/observable.hpp>
#include <ewlat/systems/reading.hpp>
#include <string_view>

namespace ewlat {
namespace detail {

template <std::same_as<double> Real>
double mean_of(const Lattice<Real>& field) {
  return sum_over_sites(field.geometry(), [&](Site x) { return field[x]; }) /
         static_cast<double>(field.geometry().volume());
}

inline double mean_rho(const FieldView<HiggsMatrix<>>& phi) {
  return mean_of(phi.map([](const HiggsMatrix<>& here) { return norm2(here); }));
}

/// The mean of φ†φ of a doublet, over v²/2.
template <WithFields S>
double higgs2_of(const S& system, int a) {
  return with_view(system, [&](const BosonView& f) { return mean_rho(f.doublet(a)); }) /
         system.model().bosons.vacuum_rho();
}

template <WithFields S>
HiggsField<> higgs_in(const S& system, std::optional<int> doublet) {
  return with_view(system, [&](const BosonView& f) { return higgs_of(f, doublet); });
}

}  // namespace detail

/// The mean of φ†φ of the first doublet, over v²/2.
struct Higgs2 {
  static constexpr std::string_view name = "higgs2";
  double operator()(const detail::WithFields auto& system) const { return detail::higgs2_of(system, 0); }
};

/// The same for the second doublet.
struct SecondHiggs2 {
  static constexpr std::string_view name = "higgs2_2";
  template <System S>
  requires(detail::FieldsIn<S>::doublets > 1) double operator()(const S& system) const {
    return detail::higgs2_of(system, 1);
  }
};

/// Either, less the 2 × Matching::tadpole() that the classical short waves add to it after a thermal_start(). What is
/// left is the same on every lattice.
struct SubtractedHiggs2 {
  int doublet = 0;
  std::string name = doublet == 0 ? "higgs2_subtracted" : detail::text("higgs2_", doublet + 1, "_subtracted");

  template <detail::WithFields S>
  requires requires(const S& system) { system.action().matching(); }
  double operator()(const S& system) const {
    detail::require_within("the doublet, counted from 0,", doublet, 0, detail::FieldsIn<S>::doublets - 1);
    const double short_waves = 2 * system.action().matching().tadpole();
    return detail::higgs2_of(system, doublet) - short_waves / system.model().bosons.vacuum_rho();
  }
};

/// The mean of the first singlet, in lattice units.
struct MeanSinglet {
  static constexpr std::string_view name = "singlet";
  template <System S>
  requires(detail::FieldsIn<S>::singlets > 0) double operator()(const S& system) const {
    return detail::with_view(system, [](const detail::BosonView& f) { return detail::mean_of(f.singlet(0).copy()); });
  }
};

struct ChernSimons {
  static constexpr std::string_view name = "N_cs";
  template <class S>
  requires requires(const S& system) { system.chern_simons(); }
  double operator()(const S& system) const { return system.chern_simons(); }
};

struct ChernSimonsClover {
  static constexpr std::string_view name = "N_cs_clover";
  template <class S>
  requires requires(const S& system) { system.chern_simons_clover(); }
  double operator()(const S& system) const { return system.chern_simons_clover(); }
};

/// This and the next are of the leading_doublet(), unless one is chosen.
struct Winding {
  static constexpr std::string_view name = "N_w";
  std::optional<int> doublet{};
  double operator()(const detail::WithFields auto& system) const {
    return static_cast<double>(winding_number(detail::higgs_in(system, doublet)));
  }
};

struct SmoothWinding {
  static constexpr std::string_view name = "N_w_smooth";
  std::optional<int> doublet{};
  double operator()(const detail::WithFields auto& system) const {
    return smooth_winding_number(detail::higgs_in(system, doublet));
  }
};

/// This and the next eight are 0 for a system without fermions.
struct FermionNumber {
  static constexpr std::string_view name = "N_f";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.fermion_number(); }) return system.fermion_number();
    return 0;
  }
};

struct FermionNumberError {
  static constexpr std::string_view name = "N_f_err";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.fermion_number_error(); }) return system.fermion_number_error();
    return 0;
  }
};

struct BareFermionNumber {
  static constexpr std::string_view name = "N_f_bare";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.bare_fermion_number(); }) return system.bare_fermion_number();
    return 0;
  }
};

struct FermionEnergy {
  static constexpr std::string_view name = "energy_fermions";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.fermion_energy(); }) return system.fermion_energy();
    return 0;
  }
};

struct FermionEnergyError {
  static constexpr std::string_view name = "energy_fermions_err";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.fermion_energy_error(); }) return system.fermion_energy_error();
    return 0;
  }
};

struct BaryonNumber {
  static constexpr std::string_view name = "B";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.baryon_number(); }) return system.baryon_number();
    return 0;
  }
};

struct BaryonNumberError {
  static constexpr std::string_view name = "B_err";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.baryon_number_error(); }) return system.baryon_number_error();
    return 0;
  }
};

struct LeptonNumber {
  static constexpr std::string_view name = "L";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.lepton_number(); }) return system.lepton_number();
    return 0;
  }
};

struct LeptonNumberError {
  static constexpr std::string_view name = "L_err";
  double operator()(const System auto& system) const {
    if constexpr (requires { system.lepton_number_error(); }) return system.lepton_number_error();
    return 0;
  }
};

/// For dynamical bosons only, as is GaussResidue.
struct BosonEnergy {
  static constexpr std::string_view name = "energy_bosons";
  template <class S>
  requires requires(const S& system) { system.boson_energy(); }
  double operator()(const S& system) const { return system.boson_energy(); }
};

struct GaussResidue {
  static constexpr std::string_view name = "gauss";
  template <class S>
  requires requires(const S& system) { system.gauss_residue(); }
  double operator()(const S& system) const { return system.gauss_residue(); }
};

}  // namespace ewlat
