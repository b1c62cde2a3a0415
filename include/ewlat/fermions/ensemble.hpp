// The three ways to take an expectation value ⟨ψ†Oψ⟩ in the vacuum of the fermions, or in a Fermi-Dirac state.
#pragma once

#include <cstdint>
#include <ewlat/core/limits.hpp>
#include <ewlat/fermions/yukawa.hpp>
#include <ewlat/lattice/image.hpp>
#include <variant>

namespace ewlat {

/// One member for each mode of the sea, and in a Fermi-Dirac state for each of the sky too. No noise, but the cost
/// grows as the square of the volume.
struct Exact {
  MirrorImage image = MirrorImage::none;  ///< see image_of()
  /// For bosons that depend on z and t alone, without back-reaction. A member then holds all the modes of one k_z. Any
  /// sum over whole layers stays exact, for L_x L_y times less work.
  bool planar = false;
};

/// The momenta are split into classes whose members lie far apart. A member is the sum over one class of one sea state,
/// with random phases. Its noise is far below that of MaleFemale; with a class for each momentum its vacuum is Exact.
/// With back-reaction and Y_R ≠ Y_L, half of the members probe the empty states, or their noise would violate CP.
struct Probing {
  Index members = precise_preset.members;    ///< of one replica, at most: see probing_members()
  Index replicas = precise_preset.replicas;  ///< independent draws. Their spread gives the error; with one it is NaN
  std::uint64_t seed = 1;
  /// Where Y_R ≠ Y_L, half of the members probe the empty states, also without back-reaction. Each is the image of a
  /// member of the sea, with reversed momenta and conjugate phases. The two stay in step, and the noise that the size
  /// of the Higgs field makes in N_f cancels between them.
  bool mirrored_sky = precise_preset.mirrored_sky;
  MirrorImage image = MirrorImage::none;
};

/// The paper's ensemble: pairs of fields with Gaussian amplitudes in all modes.
struct MaleFemale {
  Index members = 512;  ///< pairs
  std::uint64_t seed = 1;
  MirrorImage image = MirrorImage::none;
};

using Ensemble = std::variant<Probing, MaleFemale, Exact>;

/// The same vacuum, sampled by the P or CP image of each member. In the same image of the bosons its noise is mirrored
/// too, so that N_f is exactly reversed if the couplings have that symmetry.
inline Ensemble image_of(Ensemble ensemble, MirrorImage image) {
  std::visit([&](auto& chosen) { chosen.image = image; }, ensemble);
  return ensemble;
}

namespace detail {

/// The modes below and above zero energy.
enum Branch : int { sea, sky };

/// Without Yukawa couplings and hypercharge the singlets are free, and are neither stored nor evolved.
inline bool has_singlets(const Yukawa& yukawa, bool hypercharge) { return hypercharge || yukawa.largest() > 0; }

/// The sea states at each momentum.
inline Index sea_states(const Yukawa& yukawa, bool hypercharge) {
  return Index{has_singlets(yukawa, hypercharge) ? 8 : 4} * yukawa.families();
}

}  // namespace detail

/// The size that Probing{.members = at_most} really has: the sea states at one momentum (4 a family, or 8 with Yukawa
/// couplings or hypercharge) times a power of two.
inline Index probing_members(Index at_most, const Yukawa& yukawa, bool hypercharge = false) {
  Index members = detail::sea_states(yukawa, hypercharge);
  detail::require(at_most >= members, "members = ", at_most, " is too few: probing needs at least ", members,
                  ", one for each sea state of a momentum");
  detail::require_within("members", at_most, members, limits::members);
  while (2 * members <= at_most) members *= 2;
  return members;
}

}  // namespace ewlat
