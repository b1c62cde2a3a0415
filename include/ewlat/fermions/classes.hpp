// The classes of momenta for probing. A smooth background scatters a fermion only between nearby momenta, and all the
// noise comes from pairs within one class, so a class is a lattice in momentum space with the widest spacing:
// simple cubic for d³ classes, face-centred for 2d³, and body-centred for 4d³.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <ewlat/lattice/geometry.hpp>
#include <vector>

namespace ewlat::detail {

class MomentumClasses {
 public:
  /// `count` is a power of two.
  MomentumClasses(const Geometry& box, Index count)
      : box_(box), count_(count), shift_(std::countr_zero(static_cast<std::uint64_t>(count)) / 3) {}

  /// The class of the signed momentum indices n, where −L_j/2 <= n_j < L_j/2.
  [[nodiscard]] Index of(const std::array<Index, 3>& n) const {
    const Index d = Index{1} << shift_;
    const Index cubic = (n[0] & (d - 1)) + d * ((n[1] & (d - 1)) + d * (n[2] & (d - 1)));
    const std::array m{n[0] >> shift_, n[1] >> shift_, n[2] >> shift_};  // ⌊n/d⌋
    const Index cell = d * d * d;
    if (count_ == cell) return cubic;
    if (count_ == 2 * cell) return cubic + cell * ((m[0] + m[1] + m[2]) & 1);
    return cubic + cell * (((m[0] + m[1]) & 1) + 2 * ((m[1] + m[2]) & 1));
  }

  /// How many classes hold a momentum. The pattern repeats after 2d, so this takes no longer on a huge box.
  [[nodiscard]] Index occupied() const {
    const auto period = [&](Axis j) {
      return Range{-(box_[j] / 2), -(box_[j] / 2) + std::min<Index>(box_[j], Index{2} << shift_)};
    };
    std::vector<char> seen(count_);
    const Range x = period(axis_x);
    const Range y = period(axis_y);
    const Range z = period(axis_z);
    for (Index n3 = z.begin; n3 < z.end; ++n3) {
      for (Index n2 = y.begin; n2 < y.end; ++n2) {
        for (Index n1 = x.begin; n1 < x.end; ++n1) seen[of({n1, n2, n3})] = 1;
      }
    }
    return std::count(seen.begin(), seen.end(), 1);
  }

  /// The momenta, by Site::index, of each class that has any.
  [[nodiscard]] std::vector<std::vector<Index>> lists() const {
    std::vector<std::vector<Index>> classes(count_);
    for (Index i = 0; i < box_.volume(); ++i) classes[of(signed_indices(i))].push_back(i);
    std::erase_if(classes, [](const auto& momenta) { return momenta.empty(); });
    return classes;
  }

  /// For each of those lists, the one whose reversed momenta lie furthest from its own: in the deepest holes of its
  /// lattice. Where that class is empty it is the list itself, so that each list is the partner of exactly one.
  [[nodiscard]] std::vector<Index> partners(const std::vector<std::vector<Index>>& lists) const {
    const Index d = Index{1} << shift_;
    const Index cell = d * d * d;
    using Step = std::array<Index, 3>;
    const Step hole = count_ == cell       ? Step{d / 2, d / 2, d / 2}
                      : count_ == 2 * cell ? Step{d, 0, 0}
                                           : Step{d, d / 2, 0};
    std::vector<Index> list_of(count_, -1);
    for (Index i = 0; i < std::ssize(lists); ++i) list_of[of(signed_indices(lists[i][0]))] = i;
    std::vector<Index> result;
    for (Index i = 0; i < std::ssize(lists); ++i) {
      Step n = signed_indices(lists[i][0]);
      for (const Axis j : axes) n[j] = -1 - (n[j] + hole[j]);  // k_j = (2n_j+1)π/L_j changes its sign
      result.push_back(list_of[of(n)] < 0 ? i : list_of[of(n)]);
    }
    return result;
  }

 private:
  [[nodiscard]] std::array<Index, 3> signed_indices(Index momentum) const {
    const Site n = box_.site(momentum);
    const auto with_sign = [&](Axis j) { return 2 * n[j] < box_[j] ? n[j] : n[j] - box_[j]; };
    return {with_sign(axis_x), with_sign(axis_y), with_sign(axis_z)};
  }

  Geometry box_;
  Index count_;
  int shift_;  ///< log₂ d
};

}  // namespace ewlat::detail
