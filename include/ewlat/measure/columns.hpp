// The columns of a table. Each is a name, and a number taken from a system at its present step.
#pragma once

#include <concepts>
#include <ewlat/bosons/winding.hpp>
#include <ewlat/systems/boson_state.hpp>
#include <ewlat/systems/fermion_state.hpp>
#include <string_view>

namespace ewlat {
namespace detail {

template <class O>
concept Named = requires(const O& observable) {
  { observable.name } -> std::convertible_to<std::string_view>;
};

}  // namespace detail

template <class O, class S>
concept Observable = detail::Named<O> && requires(O& observable, const S& system) {
  { observable(system) } -> std::convertible_to<double>;
};

/// The mean of φ†φ, over v²/2.
struct Higgs2 {
  static constexpr std::string_view name = "higgs2";
  double operator()(const detail::BosonState& system) const {
    const double sum = sum_over_sites(system.geometry(), [&](Site x) { return norm2(system.fields().phi[x]); });
    return sum / static_cast<double>(system.geometry().volume()) / system.model().bosons.vacuum_rho();
  }
};

struct ChernSimons {
  static constexpr std::string_view name = "N_cs";
  double operator()(const detail::BosonState& system) const { return system.chern_simons(); }
};

struct ChernSimonsClover {
  static constexpr std::string_view name = "N_cs_clover";
  double operator()(const detail::BosonState& system) const { return system.chern_simons_clover(); }
};

struct Winding {
  static constexpr std::string_view name = "N_w";
  double operator()(const detail::BosonState& system) const {
    return static_cast<double>(winding_number(system.fields().phi));
  }
};

struct SmoothWinding {
  static constexpr std::string_view name = "N_w_smooth";
  double operator()(const detail::BosonState& system) const { return smooth_winding_number(system.fields().phi); }
};

namespace detail {

/// A column that is 0 for a system without fermions.
template <double (FermionState::*get)() const>
struct FermionColumn {
  template <std::derived_from<BosonState> S>
  double operator()(const S& system) const {
    if constexpr (std::derived_from<S, FermionState>) return (system.*get)();
    return 0;
  }
};

}  // namespace detail

struct FermionNumber : detail::FermionColumn<&detail::FermionState::fermion_number> {
  static constexpr std::string_view name = "N_f";
};

struct FermionNumberError : detail::FermionColumn<&detail::FermionState::fermion_number_error> {
  static constexpr std::string_view name = "N_f_err";
};

struct FermionEnergy : detail::FermionColumn<&detail::FermionState::fermion_energy> {
  static constexpr std::string_view name = "energy_fermions";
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
