// Every ensemble as a numbered list of weighted *fields*: ⟨ψ†Oψ⟩ = Σ_f weight_f ψ_f†Oψ_f. All that follows (lanes,
// threads, ranks, passes, checkpoints) deals in ranges of this list, and need not know which ensemble it is.
//
//   exact, probing            a field is a member. With staggered time it keeps one sublattice, and counts twice.
//   exact, probing, shared    staggered time with back-reaction: a field carries two members, one as its time doubler.
//   probing, sea and sky      the same, but half the members are made of the positive modes, and weigh negatively.
//   male-female, leapfrog     (M†OF + F†OM)/2 = (P†OP − N†ON)/2 for P, N = (M ± F)/√2: a pair is two fields.
//   male-female, staggered    sublattice A of M and B of F together make one ordinary leapfrog field.
//
// A *warm* roster is for a Fermi-Dirac state. Its fields are made of the free modes of both branches: an exact one has
// twice the fields, and the others have both in each field. "Sea" and "sky" then mean the filled and the empty states.
//
// In an image of an ensemble, each field is the image of that field. CP exchanges sea and sky, and so reverses the
// weight.
#pragma once

#include <algorithm>
#include <ewlat/fermions/classes.hpp>
#include <ewlat/fermions/dirac_operator.hpp>
#include <ewlat/fermions/ensemble.hpp>
#include <vector>

namespace ewlat::detail {

/// What one field stores at a site: a two-spinor for each *slot* (time parity and S) and *multiplet*. A multiplet is
/// the doublet of one family, or its two singlets. The doublets come first.
struct FieldShape {
  int families = 1;
  bool singlets = false;
  bool both_sublattices = true;
  bool sublattice_b = false;  ///< where there is one, parity takes A to B

  [[nodiscard]] int multiplets() const { return singlets ? 2 * families : families; }
  [[nodiscard]] int slots() const { return both_sublattices ? 4 : 2; }
  /// Sublattice A has S = +1 at even steps, and −1 at odd ones.
  [[nodiscard]] bool has(int parity, int s) const {
    return both_sublattices || ((parity == 0) == (s > 0)) != sublattice_b;
  }
  [[nodiscard]] int slot(int parity, int s) const { return both_sublattices ? 2 * parity + (s < 0 ? 1 : 0) : parity; }
};

class Roster {
 public:
  Roster(const Geometry& box, const DiracOperator& h, const Ensemble& ensemble, bool staggered,
         bool back_reaction = false, bool hypercharge = false, bool warm = false)
      : box_(box),
        dirac_(h),
        ensemble_(ensemble),
        hypercharge_(hypercharge),
        warm_(warm),
        staggered_(staggered),
        shared_(staggered && back_reaction && !pairs()),
        sectors_(sectors_of(h)),
        shape_{sectors_[0].yukawa().families(), has_singlets(h.yukawa(), hypercharge), !staggered || pairs() || shared_,
               image() == MirrorImage::p},
        states_(Index{4} * shape_.multiplets()) {
    if (auto* probing = std::get_if<Probing>(&ensemble_)) {
      require_within("replicas", probing->replicas, 1, limits::replicas);
      probing->members = probing_members(probing->members, h.yukawa(), hypercharge);
      draws_ = probing->replicas;
      if ((back_reaction || probing->mirrored_sky) && probes_sky(h.yukawa())) branches_ = 2;
      classes_ = momentum_classes().occupied();
    } else if (const auto* male_female = std::get_if<MaleFemale>(&ensemble_)) {
      require_within("members", male_female->members, 1, limits::members);
      draws_ = male_female->members;
      branches_ = staggered ? 1 : 2;
      states_ = 1;
    } else {
      classes_ = (planar() ? box[axis_z] : box.volume()) * (warm ? 2 : 1);
    }
  }

  /// What a field is.
  struct Role {
    Index draw;            ///< the replica or the pair
    Index momentum_class;  ///< for Exact, the momentum or the k_z; in a warm roster, those of the sky follow
    Index sector;
    Branch branch;  ///< of a leapfrog pair, P is the sky and N the sea
    Index state;    ///< internal index and spin. Of a shared field, those of its first member, whose spin is up
  };

  [[nodiscard]] Index size() const { return draws_ * classes_ * per_class() / members_in_a_field(); }
  [[nodiscard]] Role role(Index field) const {
    const Index member = field * members_in_a_field();
    const Index set = member / per_class();
    const Index block = member / states_;
    return {set / classes_, set % classes_, block / branches_ % sector_count(),
            block % branches_ + 1 < branches_ ? sky : sea, member % states_};
  }
  [[nodiscard]] double weight(Index field) const {
    const double share = (image() == MirrorImage::cp ? -1 : 1) / static_cast<double>(draws_ * branches_);
    if (staggered_ && !shared_) return pairs() ? -share : 2 * share;
    return role(field).branch == sky ? -share : share;
  }
  /// Whether a field's families hold leptons. With three colours, half of them do not.
  [[nodiscard]] bool has_leptons(Index field) const {
    return dirac_.yukawa().colours() == 1 || 2 * role(field).sector < sector_count();
  }

  /// Independent draws are binned into groups, whose spread gives the statistical error.
  [[nodiscard]] Index draws() const { return draws_; }
  [[nodiscard]] Index groups() const { return std::min(draws_, limits::replicas); }
  [[nodiscard]] Index group(Index field) const { return role(field).draw % groups(); }
  [[nodiscard]] Index draws_in(Index group) const { return Range{0, draws_}.part(group, groups()).size(); }

  [[nodiscard]] const Geometry& geometry() const { return box_; }
  [[nodiscard]] const DiracOperator& dirac() const { return dirac_; }
  [[nodiscard]] const Ensemble& ensemble() const { return ensemble_; }
  [[nodiscard]] const std::vector<DiracOperator>& sectors() const { return sectors_; }
  [[nodiscard]] const FieldShape& shape() const { return shape_; }
  /// The furthest neighbour that h joins a site to.
  [[nodiscard]] int reach() const { return std::max(dirac_.of_doublets().reach(), dirac_.of_singlets().reach()); }
  /// The doublets on which the fermions push, counted up to the last.
  [[nodiscard]] int coupled_doublets() const { return dirac_.yukawa().largest() > 0 ? dirac_.yukawa().doublets() : 0; }
  [[nodiscard]] MirrorImage image() const {
    return std::visit([](const auto& chosen) { return chosen.image; }, ensemble_);
  }
  [[nodiscard]] bool hypercharge() const { return hypercharge_; }
  /// Those that hop with links: the doublets, and with hypercharge the singlets.
  [[nodiscard]] int gauged_species() const { return hypercharge_ ? 2 : 1; }
  [[nodiscard]] bool warm() const { return warm_; }
  [[nodiscard]] bool exact() const { return std::holds_alternative<Exact>(ensemble_); }
  [[nodiscard]] bool planar() const { return exact() && std::get<Exact>(ensemble_).planar; }
  [[nodiscard]] bool staggered() const { return staggered_; }
  [[nodiscard]] bool pairs() const { return std::holds_alternative<MaleFemale>(ensemble_); }
  [[nodiscard]] bool needs_sky() const { return pairs() || branches_ == 2; }
  [[nodiscard]] bool shared() const { return shared_; }
  /// Where a field has a time doubler, the bilinears between two time levels count it with the wrong sign. Those at
  /// equal times take their place, and an average over three steps removes their alternating part.
  [[nodiscard]] bool equal_time() const { return staggered_ && shape_.both_sublattices; }

  /// For probing only.
  [[nodiscard]] MomentumClasses momentum_classes() const {
    return {box_, std::get<Probing>(ensemble_).members / per_class()};
  }

 private:
  [[nodiscard]] Index sector_count() const { return static_cast<Index>(sectors_.size()); }
  [[nodiscard]] Index members_in_a_field() const { return shared_ ? 2 : 1; }
  [[nodiscard]] Index per_class() const { return sector_count() * branches_ * states_; }

  /// The members' noise drives the bosons, which act on the same members. That biases N_f by about V/members unless a
  /// symmetry of the ensemble forbids it. Parity does so only if Y_R = Y_L. CP does for all real couplings, but it
  /// exchanges sea and sky, so the ensemble must then be half the sea less half the sky, as pairs are. This halves the
  /// classes, and so needs two. With a class for each momentum the vacuum has no noise to begin with.
  [[nodiscard]] bool probes_sky(const Yukawa& yukawa) const {
    const Index classes = momentum_classes().occupied();
    return !yukawa.left_equals_right() && classes > 1 && (classes < box_.volume() || warm_);
  }

  Geometry box_;
  DiracOperator dirac_;
  Ensemble ensemble_;
  bool hypercharge_;
  bool warm_;
  bool staggered_;
  bool shared_;
  std::vector<DiracOperator> sectors_;
  FieldShape shape_;
  Index states_;
  Index classes_ = 1;
  Index branches_ = 1;
  Index draws_ = 1;
};

}  // namespace ewlat::detail
