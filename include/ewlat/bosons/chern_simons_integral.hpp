// Follows N_cs through a sequence of link fields. It is summed from one *anchor*, a copy of the links, to the next. In
// between it is summed from the last anchor when someone asks, so that no value depends on when they do.
//
// Links that have become rough, as at a temperature, have smoothed anchors from then on: see link_flow.hpp.
#pragma once

#include <ewlat/bosons/link_flow.hpp>
#include <ewlat/core/on_demand.hpp>
#include <ewlat/lattice/archived.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Number>
class ChernSimonsIntegral {
  using Links = GaugeField<Batch<Number>>;

 public:
  // Without a period, the anchors are at the multiples of this step. There is also one wherever the moves since the
  // last add up to one of these angles: for the link that turns most, or for the r.m.s. over the links.
  static constexpr Index longest_period = 20;
  static constexpr double largest_angle = 0.2;
  static constexpr double typical_angle = 0.03;

  // Past this roughness a transition would count 1% short. It is looked at every so many steps.
  static constexpr double rough = 0.005;
  static constexpr Index look_every = 100;
  /// Smoothed links turn far less than the links themselves, whose angles may then be this much larger.
  static constexpr double smooth_reach = 8;

  /// `every` is as for Model::n_cs_every. Only 0 smooths, and only if it `may_smooth`.
  ChernSimonsIntegral(const Sweep<Number>& sweep, Index every, bool may_smooth)
      : loop_(sweep.loop()), flow_(sweep), every_(every), may_smooth_(may_smooth && every == 0), sums_(sweep) {}

  /// Takes the present links as an anchor, at which N_cs is `value`.
  void restart(BothForms<double> value) {
    at_anchor_ = value;
    turned_.reset();
    now_.forget();
  }

  /// The two calls around a move of the links within the step that ends at n. It turns them by |hE/2|.
  void before_move(const Links& u) {
    if (turned_) return;
    if (!anchor_) anchor_ = flow_.unfilled();
    flow_.copy(u, *anchor_);
    if (!std::exchange(looks_, false) || !may_smooth_ || !(flow_.roughness(*anchor_) > rough)) return;
    smooths_ = true;
    turned_ = 0;
    at_anchor_ = at_anchor_ + flow_.follow(*anchor_, LinkFlow<Number>::smoothing, sums_);
  }
  void after_move(const Links& u, double largest, double typical, Index n) {
    turned_ = turned_.value_or(0) + std::max(largest / largest_angle, typical / typical_angle);
    now_.forget();
    if (every_ > 0 ? n % every_ != 0 : n % longest_period != 0 && *turned_ < (smooths_ ? smooth_reach : 1)) return;
    Links& anchor = anchor_.value();
    looks_ = n % look_every == 0;
    if (!smooths_)
      return restart(at_anchor_ + (every_ == 1 ? sums_.by_trapezoid(anchor, u) : sums_.by_chord(anchor, anchor, u)));
    Links smooth = flow_.copy_of(u);
    flow_.flow(smooth, LinkFlow<Number>::smoothing);
    at_anchor_ = at_anchor_ + sums_.by_chord(anchor, anchor, smooth);
    anchor = std::move(smooth);
    turned_ = 0;
  }

  /// At the present links.
  [[nodiscard]] BothForms<double> value(const Links& u) const {
    if (!turned_) return at_anchor_;
    return now_.get([&] {
      const auto up_to = [&](const Links& links) {
        Links middle = flow_.unfilled();
        return at_anchor_ + sums_.by_chord(anchor_.value(), middle, links);
      };
      if (!smooths_) return up_to(u);
      Links smooth = flow_.copy_of(u);
      const auto [improved, clover] = flow_.follow(smooth, LinkFlow<Number>::smoothing, sums_);
      return up_to(smooth) + BothForms<double>{-improved, -clover};
    });
  }

  void save(ArchiveWriter& file) const {
    if (!turned_) return;
    const std::array numbers{at_anchor_.improved, at_anchor_.clover, *turned_};
    file.array("bosons/anchor", {3}, std::span<const double>(numbers));
    if (smooths_) file.value("bosons/anchor_is_smooth", 1);
    for (const Axis j : axes)
      field_saver(file, "bosons/anchor_")(link_name(field_names.link, j), loop_.unpack(anchor_.value()[j]));
  }
  /// `value` is that at the links of the file.
  void load(const ArchiveReader& file, BothForms<double> value) {
    restart(value);
    looks_ = file.count("step") % look_every == 0;
    const bool stored_smooth = file.length("bosons/anchor_is_smooth") > 0;
    smooths_ = may_smooth_ && stored_smooth;
    // An anchor that this rule would not have made is left.
    if (every_ == 1 || file.length("bosons/anchor") == 0 || smooths_ != stored_smooth) return;
    std::array<double, 3> numbers{};
    file.array("bosons/anchor", {3}, std::span<double>(numbers));
    at_anchor_ = {numbers[0], numbers[1]};
    turned_ = numbers[2];
    Links& anchor = anchor_.emplace(loop_.slab());
    for (const Axis j : axes) load_packed(file, "bosons/anchor_", link_name(field_names.link, j), loop_, anchor[j]);
  }

 private:
  BasicSimdLoop<Number> loop_;
  LinkFlow<Number> flow_;
  Index every_;
  bool may_smooth_;
  bool looks_ = true;  ///< at the roughness, before the next move
  bool smooths_ = false;
  mutable ChernSimonsSums<Number> sums_;
  std::optional<Links> anchor_;
  BothForms<double> at_anchor_;
  std::optional<double> turned_;  ///< since the anchor, as a share of those angles, if the links have moved
  OnDemand<BothForms<double>> now_;
};

/// For plain links, which it packs. It takes the trapezoid rule at every step.
class PlainChernSimonsIntegral {
 public:
  explicit PlainChernSimonsIntegral(const Geometry& box)
      : loop_(SimdLoop::lean(box)), before_(loop_.slab()), after_(before_), sums_(Sweep(loop_)) {}

  void restart(const GaugeField<>& u, BothForms<double> value = {}) {
    loop_.pack(u, after_);
    value_ = value;
  }
  void step_to(const GaugeField<>& u) {
    std::swap(before_, after_);
    loop_.pack(u, after_);
    value_ = value_ + sums_.by_trapezoid(before_, after_);
  }
  [[nodiscard]] const BothForms<double>& value() const { return value_; }

 private:
  SimdLoop loop_;
  GaugeField<SimdReal> before_;
  GaugeField<SimdReal> after_;
  ChernSimonsSums<double> sums_;
  BothForms<double> value_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
