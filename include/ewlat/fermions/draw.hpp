// The start of each field of an ensemble, in momentum space.
//
// A shared field is ψ(n) = χ₁(n) + (−1)ⁿ Tχ₂(n), for two members χ and the time reversal T of dirac_operator.hpp. T
// takes z u(k) to z* u(−k), with the opposite spin and isospin. Its sign is the same for all k, and so is a phase of
// the whole member, which is free. We take it so that Tχ₂ has the internal state of χ₁. Then the terms between the two,
// summed over isospin, push on no link in the vacuum.
//
// With very few classes the two may have a momentum in common. The term between them would then be large in the energy.
// There, up and down get opposite signs, which cancels it.
//
// For a warm roster these are the ξ of warm.hpp. A probing member also holds the modes of the other branch, at the
// momenta that lie furthest from its own. Little of them survives a low temperature, so the noise stays the vacuum's.
#pragma once

#include <algorithm>
#include <ewlat/algebra/spinor.hpp>
#include <ewlat/bosons/fields.hpp>
#include <ewlat/core/random.hpp>
#include <ewlat/fermions/roster.hpp>
#include <ewlat/fermions/vacuum.hpp>
#include <functional>
#include <numbers>
#include <vector>

namespace ewlat::detail {

class Draw {
 public:
  /// Receives the coefficient of e^{ik·x} in one slot and multiplet. Parity 0 is step 0; to parity 1, i dt hψ(0) must
  /// be added to get step −1. A field may have several for one momentum, which add up.
  using Sink = std::function<void(Site n, int slot, int multiplet, const TwoSpinor<>& amplitude)>;

  Draw(const Roster& roster, const Doublets& vacuum, double dt)
      : roster_(roster), shells_(roster.geometry(), roster.dirac()) {
    for (const DiracOperator& sector : roster.sectors()) {
      const DiracOperator with_masses(sector.wilson(), sector.yukawa().times(vacuum));
      vacua_.emplace_back(shells_, image_of(with_masses), roster.shape().singlets, 1, roster.warm() ? 0 : dt,
                          branches(roster));
    }
    if (!std::holds_alternative<Probing>(roster.ensemble())) return;
    classes_ = roster.momentum_classes().lists();
    if (roster.shared() || roster.warm()) partners_ = roster.momentum_classes().partners(classes_);
  }

  /// The memory of one: the vacua, and each momentum's shell and place in its class.
  static double bytes(const Roster& roster) {
    const double vacuum = Vacuum::bytes(roster.geometry(), Index{2} * roster.shape().multiplets(), branches(roster));
    return static_cast<double>(roster.sectors().size()) * vacuum +
           static_cast<double>(roster.geometry().volume() * (sizeof(int) + sizeof(Index)));
  }

  /// Hands all the non-zero amplitudes of a field to `sink`.
  void operator()(Index field, const Sink& sink) const {
    const Roster::Role role = roster_.role(field);
    const Index internal = Index{2} * roster_.shape().multiplets();
    Work work{Coefficients::Zero(2, internal), Coefficients(2, 4 * internal), Coefficients(2, 4 * internal)};
    if (const auto* pairs = std::get_if<MaleFemale>(&roster_.ensemble())) {
      const RandomStream random(pairs->seed, Stream::male_female);
      for (Index k = 0; k < roster_.geometry().volume(); ++k) pair_mode(role, k, random, work, sink);
    } else if (const auto* probing = std::get_if<Probing>(&roster_.ensemble())) {
      probing_field(role, *probing, work, sink);
    } else {
      exact_field(role, work, sink);
    }
  }

 private:
  using Coefficients = Vacuum::Coefficients;
  struct Work {
    Coefficients in;
    Coefficients mode;
    Coefficients other;
  };

  enum Part { physical, doubler };

  static int branches(const Roster& roster) { return roster.needs_sky() || roster.warm() ? 2 : 1; }
  static Branch other_than(Branch branch) { return branch == sea ? sky : sea; }

  void probing_field(const Roster::Role& role, const Probing& probing, Work& work, const Sink& sink) const {
    const RandomStream random(probing.seed, Stream::probing);
    const bool down = role.state / 2 / roster_.shape().families % 2 == 1;
    const auto add = [&](Part part, bool other) {
      const bool of_partner = (part == doubler) != other;
      const bool reverse = of_partner != (probing.mirrored_sky && role.branch == sky);
      const double sign = part == doubler && down && meets_partner(role.momentum_class) ? -1 : 1;
      for (const Index k : classes_[of_partner ? partners_[role.momentum_class] : role.momentum_class]) {
        const std::complex<double> z = sign * quarter_turn(random, role.draw, k, other ? 1 : 0);
        single_mode(role, other ? other_than(role.branch) : role.branch, reverse ? reversed(k) : k,
                    reverse ? std::conj(z) : z, part, work, sink);
      }
    };
    for (const Part part : {physical, doubler}) {
      if (part == doubler && !roster_.shared()) break;
      add(part, false);
      if (roster_.warm()) add(part, true);
    }
  }

  /// Any phases give the exact sum. Scattered ones spread a planar field over its layers, and keep the alternating
  /// forces of all the shared fields from adding up.
  void exact_field(const Roster::Role& role, Work& work, const Sink& sink) const {
    const Geometry& box = roster_.geometry();
    const RandomStream random(0, Stream::probing);
    const Index momenta = roster_.planar() ? box.volume() / box[axis_z] : 1;
    const Index first = role.momentum_class * momenta % box.volume();
    const Branch branch = role.momentum_class * momenta < box.volume() ? sea : sky;
    for (Index k = first; k < first + momenta; ++k) {
      const std::complex<double> z = quarter_turn(random, 0, k);
      single_mode(role, branch, k, roster_.planar() ? z : 1, physical, work, sink);
      if (roster_.shared()) single_mode(role, branch, furthest_from(k), z, doubler, work, sink);
    }
  }

  /// The operator whose vacuum has that of h as its image. P exchanges Y_R and Y_L, and CP conjugates them.
  [[nodiscard]] DiracOperator image_of(const DiracOperator& h) const {
    const Yukawa& y = h.yukawa();
    if (roster_.image() == MirrorImage::p) return {h.wilson(), {y.left(), y.right()}};
    if (roster_.image() == MirrorImage::cp) return {h.wilson(), {y.right().conjugate(), y.left().conjugate()}};
    return h;
  }

  static std::complex<double> quarter_turn(const RandomStream& random, Index draw, Index k, Index which = 0) {
    constexpr std::array<std::complex<double>, 4> phases{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    return phases[random.bits(draw, k, which) % 4];
  }

  /// −k, whose indices are L_j − 1 − n_j.
  [[nodiscard]] Index reversed(Index k) const { return roster_.geometry().volume() - 1 - k; }

  [[nodiscard]] bool meets_partner(Index momentum_class) const {
    return std::ranges::any_of(classes_[partners_[momentum_class]], [&](Index k) {
      return std::ranges::binary_search(classes_[momentum_class], reversed(k));
    });
  }

  [[nodiscard]] Index furthest_from(Index k) const {
    const Geometry& box = roster_.geometry();
    const auto across = [&](Axis j) { return (box.site(k)[j] + box[j] / 2) % box[j]; };
    return box.site(across(axis_x), across(axis_y), across(axis_z)).index();
  }

  void single_mode(const Roster::Role& role, Branch branch, Index k, std::complex<double> phase, Part part, Work& work,
                   const Sink& sink) const {
    work.in(role.state % 2, role.state / 2) = phase;
    work.mode.setZero();
    superpose(role, k, branch, work.in, work.mode);
    if (part == doubler) work.mode.rightCols(2 * work.in.cols()) *= -1.0;  // the odd level
    emit(k, work.mode, sink);
  }

  /// With P = Σ ξu over the sky and N = Σ ζu over the sea, M and F are (P ± N)/√2.
  void pair_mode(const Roster::Role& role, Index k, const RandomStream& random, Work& work, const Sink& sink) const {
    const auto gaussian = [&](Branch branch, Coefficients& mode) {
      const Index size = work.in.size();
      mode.setZero();
      for (Index other = 0; other < (roster_.warm() ? 2 : 1); ++other) {
        const Index first = (2 * (role.sector + other * std::ssize(vacua_)) + branch) * size;
        for (Index i = 0; i < size; ++i) work.in(i) = random.complex_normal(role.draw, k, first + i);
        superpose(role, k, other == 0 ? branch : other_than(branch), work.in, mode);
      }
    };
    gaussian(role.branch, work.mode);
    if (roster_.staggered()) {
      gaussian(sky, work.other);
      work.mode.middleCols(work.in.cols(), 2 * work.in.cols()) *= -1.0;  // sublattice B comes from F
      work.mode = (work.other + work.mode) / std::numbers::sqrt2;
    }
    emit(k, work.mode, sink);
  }

  void superpose(const Roster::Role& role, Index k, Branch branch, const Coefficients& in, Coefficients& mode) const {
    vacua_[role.sector].superpose(shells_, roster_.geometry().site(k), branch, in, mode);
  }

  /// The P image of ψ(x) is βψ(−x), and β exchanges S = ±1. The CP image is iσ₂Sψ*(−x), with σ₂ on the spin.
  void emit(Index k, const Coefficients& mode, const Sink& sink) const {
    const FieldShape& shape = roster_.shape();
    const MirrorImage image = roster_.image();
    const Site n = roster_.geometry().site(image == MirrorImage::p ? reversed(k) : k);
    const double norm = 1 / std::sqrt(static_cast<double>(roster_.geometry().volume()));
    for (int block = 0; block < 4; ++block) {
      const int parity = block / 2;
      const int s = (block % 2 == 0) != (image == MirrorImage::p) ? 1 : -1;
      if (!shape.has(parity, s)) continue;
      for (int multiplet = 0; multiplet < shape.multiplets(); ++multiplet) {
        const int up = 2 * (block * shape.multiplets() + multiplet) - multiplet % shape.families;
        const auto at = [&](int spin, int column) {
          const std::complex<double> z =
              image == MirrorImage::cp ? (1.0 - 2 * spin) * s * std::conj(mode(1 - spin, column)) : mode(spin, column);
          return Complex<>{z.real(), z.imag()};
        };
        const auto doublet = [&](int spin) { return Doublet<>{at(spin, up), at(spin, up + shape.families)}; };
        sink(n, shape.slot(parity, s), multiplet, norm * TwoSpinor<>{doublet(0), doublet(1)});
      }
    }
  }

  const Roster& roster_;
  Shells shells_;
  std::vector<Vacuum> vacua_;
  std::vector<std::vector<Index>> classes_;
  std::vector<Index> partners_;
};

}  // namespace ewlat::detail
