// Every ensemble as a numbered list of weighted *fields*: ⟨ψ†Oψ⟩ = Σ_f weight_f ψ_f†Oψ_f. All that follows (lanes,
// threads, ranks, passes, checkpoints) deals in ranges of this list, and need not know which ensemble it is.
//
//   exact, probing            a field is a member. With staggered time it keeps one sublattice, and counts twice.
//   male-female, leapfrog     (M†OF + F†OM)/2 = (P†OP − N†ON)/2 for P, N = (M ± F)/√2: a pair is two fields.
//   male-female, staggered    sublattice A of M and B of F together make one ordinary leapfrog field.
#pragma once

#include <algorithm>
#include <ewlat/fermions/classes.hpp>
#include <ewlat/fermions/ensemble.hpp>
#include <vector>

namespace ewlat::detail {

/// What one field stores at a site: a two-spinor for each *slot* (time parity and S) and *plane* (species).
struct FieldShape {
  int families = 1;
  bool singlets = false;
  bool both_sublattices = true;

  [[nodiscard]] int planes() const { return singlets ? 2 * families : families; }
  [[nodiscard]] int slots() const { return both_sublattices ? 4 : 2; }
  /// Sublattice A has S = +1 at even steps, and −1 at odd ones.
  [[nodiscard]] bool has(int parity, int s) const { return both_sublattices || (parity == 0) == (s > 0); }
  [[nodiscard]] int slot(int parity, int s) const { return both_sublattices ? 2 * parity + (s < 0 ? 1 : 0) : parity; }
};

class Roster {
 public:
  Roster(const Geometry& box, const FermionCouplings& couplings, const Ensemble& ensemble, bool staggered)
      : box_(box),
        wilson_r_(couplings.wilson_r),
        ensemble_(ensemble),
        staggered_(staggered),
        sectors_(sectors_of(couplings.yukawa)),
        shape_{sectors_[0].families(), couplings.yukawa.largest() > 0, !staggered || pairs()},
        states_(Index{4} * shape_.planes()),
        classes_(box.volume()) {
    if (auto* probing = std::get_if<Probing>(&ensemble_)) {
      require_within("replicas", probing->replicas, 1, limits::replicas);
      probing->members = probing_members(probing->members, couplings.yukawa);
      draws_ = probing->replicas;
      classes_ = momentum_classes().occupied();
    } else if (const auto* male_female = std::get_if<MaleFemale>(&ensemble_)) {
      require_within("members", male_female->members, 1, limits::members);
      draws_ = male_female->members;
      classes_ = 1;
      states_ = staggered ? 1 : 2;
    }
  }

  /// What a field is.
  struct Role {
    Index draw;            ///< the replica or the pair
    Index momentum_class;  ///< for Exact, the momentum
    Index sector;
    Index state;  ///< the sea state (internal index and spin); for a leapfrog pair, 0 for P and 1 for N
  };

  [[nodiscard]] Index size() const { return draws_ * classes_ * sector_count() * states_; }
  [[nodiscard]] Role role(Index field) const {
    const Index set = field / states_ / sector_count();
    return {set / classes_, set % classes_, field / states_ % sector_count(), field % states_};
  }
  [[nodiscard]] double weight(Index field) const {
    const double share = 1 / static_cast<double>(draws_);
    if (!pairs()) return staggered_ ? 2 * share : share;
    return staggered_ ? -share : role(field).state == 0 ? -share / 2 : share / 2;
  }

  /// Independent draws are binned into groups, whose spread gives the statistical error.
  [[nodiscard]] Index draws() const { return draws_; }
  [[nodiscard]] Index groups() const { return std::min(draws_, limits::replicas); }
  [[nodiscard]] Index group(Index field) const { return role(field).draw % groups(); }
  [[nodiscard]] Index draws_in(Index group) const { return Range{0, draws_}.part(group, groups()).size(); }

  [[nodiscard]] const Geometry& geometry() const { return box_; }
  [[nodiscard]] double wilson_r() const { return wilson_r_; }
  [[nodiscard]] const Ensemble& ensemble() const { return ensemble_; }
  [[nodiscard]] const std::vector<Yukawa>& sectors() const { return sectors_; }
  [[nodiscard]] const FieldShape& shape() const { return shape_; }
  [[nodiscard]] bool staggered() const { return staggered_; }
  [[nodiscard]] bool pairs() const { return std::holds_alternative<MaleFemale>(ensemble_); }
  /// For staggered pairs the bilinears between two time levels vanish, and those at equal times take their place.
  [[nodiscard]] bool equal_time() const { return staggered_ && pairs(); }

  /// For probing only.
  [[nodiscard]] MomentumClasses momentum_classes() const {
    return {box_, std::get<Probing>(ensemble_).members / (states_ * sector_count())};
  }

 private:
  [[nodiscard]] Index sector_count() const { return static_cast<Index>(sectors_.size()); }

  Geometry box_;
  double wilson_r_;
  Ensemble ensemble_;
  bool staggered_;
  std::vector<Yukawa> sectors_;
  FieldShape shape_;
  Index states_;
  Index classes_;
  Index draws_ = 1;
};

}  // namespace ewlat::detail
