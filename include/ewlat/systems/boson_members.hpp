// The members by which a system shows the bosons that it owns. They hold no state, and only read.
#pragma once

#include <ewlat/lattice/geometry.hpp>
#include <ewlat/systems/system.hpp>

namespace ewlat::detail {

/// Owner::bosons(Internal) must give its Bosons.
template <class Owner, class Bosons>
class BosonMembers {
 public:
  [[nodiscard]] const Model& model() const { return owned().model(); }
  [[nodiscard]] const Geometry& geometry() const { return owned().fields().geometry(); }
  [[nodiscard]] double dt() const { return owned().dt(); }

  /// n. All observables belong to this step.
  [[nodiscard]] Index step() const { return owned().step(); }
  /// n dt, in lattice units.
  [[nodiscard]] double time() const { return static_cast<double>(step()) * dt(); }

  /// U and the scalars.
  [[nodiscard]] const auto& fields() const { return owned().fields(); }
  /// At n+½. With a stepper other than the Leapfrog they are at n.
  [[nodiscard]] decltype(auto) momenta() const { return owned().momenta(); }
  /// At n, as a copy. With the Leapfrog they are the mean over n±½.
  [[nodiscard]] auto momenta_at_step() const { return owned().momenta_at_step(); }

  [[nodiscard]] decltype(auto) potential() const { return owned().potential(); }
  /// The sum of all the terms of the bosons' action. It is an ActionTerm.
  [[nodiscard]] decltype(auto) action() const { return owned().action(); }

  /// N_cs since step 0, with the improved and with the plain E·B.
  [[nodiscard]] double chern_simons() const { return owned().chern_simons(); }
  [[nodiscard]] double chern_simons_clover() const { return owned().chern_simons_clover(); }

  /// The length of the background, as m_H t.
  [[nodiscard]] double natural_end() const requires requires(const Bosons& b) { b.natural_end(); }
  { return owned().natural_end(); }

  /// With the Leapfrog, its kinetic part is the mean over n±½.
  [[nodiscard]] double boson_energy() const requires requires(const Bosons& b) { b.boson_energy(); }
  { return owned().boson_energy(); }

  /// The largest violation of Gauss's law.
  [[nodiscard]] double gauss_residue() const requires requires(const Bosons& b) { b.gauss_residue(); }
  { return owned().gauss_residue(); }

 private:
  [[nodiscard]] const Bosons& owned() const { return static_cast<const Owner&>(*this).bosons(Internal{}); }
};

}  // namespace ewlat::detail
