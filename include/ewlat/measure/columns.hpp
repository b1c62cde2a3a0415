// The columns of a table. Each is a name, and a number taken from a system at its present step.
#pragma once

#include <concepts>
#include <ewlat/bosons/leading_doublet.hpp>
#include <ewlat/bosons/winding.hpp>
#include <ewlat/io/observable.hpp>
#include <ewlat/systems/system.hpp>
#include <string_view>

namespace ewlat {
namespace detail {

template <class S>
concept WithFields = System<S> && requires(const S& system) {
  { system.fields().phi } -> std::convertible_to<const HiggsField<>&>;
};

template <class S>
using FieldsIn = std::remove_cvref_t<decltype(std::declval<const S&>().fields())>;

template <std::same_as<double> Real>
double mean_rho(const HiggsField<Real>& phi) {
  return sum_over_sites(phi.geometry(), [&](Site x) { return norm2(phi[x]); }) /
         static_cast<double>(phi.geometry().volume());
}

}  // namespace detail

/// The mean of φ†φ of the first doublet, over v²/2.
struct Higgs2 {
  static constexpr std::string_view name = "higgs2";
  double operator()(const detail::WithFields auto& system) const {
    return detail::mean_rho(system.fields().phi) / system.model().bosons.vacuum_rho();
  }
};

/// The same for the second doublet.
struct SecondHiggs2 {
  static constexpr std::string_view name = "higgs2_2";
  template <System S>
  requires(detail::FieldsIn<S>::doublets > 1) double operator()(const S& system) const {
    return detail::mean_rho(system.fields().doublet(1)) / system.model().bosons.vacuum_rho();
  }
};

/// The mean of the first singlet, in lattice units.
struct MeanSinglet {
  static constexpr std::string_view name = "singlet";
  template <System S>
  requires(detail::FieldsIn<S>::singlets > 0) double operator()(const S& system) const {
    const Lattice<double>& s = system.fields().singlet[0];
    return sum_over_sites(s.geometry(), [&](Site x) { return s[x]; }) / static_cast<double>(s.geometry().volume());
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
    return static_cast<double>(winding_number(detail::higgs_of(system.fields(), doublet)));
  }
};

struct SmoothWinding {
  static constexpr std::string_view name = "N_w_smooth";
  std::optional<int> doublet{};
  double operator()(const detail::WithFields auto& system) const {
    return smooth_winding_number(detail::higgs_of(system.fields(), doublet));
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
