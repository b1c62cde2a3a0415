// The periodic box, its axes and its sites.
#pragma once

#include <algorithm>
#include <array>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <string>

namespace ewlat {

/// A direction. It indexes arrays of three.
enum Axis : int { axis_x, axis_y, axis_z };

inline constexpr std::array<Axis, 3> axes{axis_x, axis_y, axis_z};

/// The axis after j, in cyclic order.
constexpr Axis next(Axis j) { return j == axis_z ? axis_x : static_cast<Axis>(j + 1); }

/// A site of a periodic box. x + j and x − j are its neighbours, and x[j] is a coordinate.
class Site {
 public:
  [[nodiscard]] int operator[](Axis j) const { return at_[j]; }
  /// The place in storage: the first coordinate runs fastest.
  [[nodiscard]] Index index() const { return index_; }

  friend Site operator+(Site x, Axis j) { return x.move(j, x.at_[j] + 1 == x.sides_[j] ? 1 - x.sides_[j] : 1); }
  friend Site operator-(Site x, Axis j) { return x.move(j, x.at_[j] == 0 ? x.sides_[j] - 1 : -1); }

 private:
  friend class Geometry;
  Site(std::array<int, 3> at, std::array<int, 3> sides)
      : at_(at), sides_(sides), index_(at[0] + sides[0] * (at[1] + Index{sides[1]} * at[2])) {}

  Site& move(Axis j, int by) {
    at_[j] += by;
    index_ += by * (j == axis_x ? 1 : j == axis_y ? Index{sides_[0]} : Index{sides_[0]} * sides_[1]);
    return *this;
  }

  std::array<int, 3> at_;
  std::array<int, 3> sides_;
  Index index_;
};

namespace detail {

/// Asks for the layers that hold a box in the layout of a SIMD loop. There may be only one.
struct Layers {
  int count;
};

}  // namespace detail

/// A box of L₁×L₂×L₃ sites, with spacing 1.
class Geometry {
 public:
  Geometry(Index l1, Index l2, Index l3) : sides_{checked(l1), checked(l2), checked(l3)} {
    detail::require(volume() <= limits::sites, "sites = ", name(), " is too large: the limit is ", limits::sites,
                    " sites in all, which is sites = 1024");
  }
  /// A cube.
  explicit Geometry(Index side) : Geometry(side, side, side) {}

  Geometry(Index l1, Index l2, detail::Layers layers) : sides_{checked(l1), checked(l2), layers.count} {}

  /// L_j.
  [[nodiscard]] int operator[](Axis j) const { return sides_[j]; }
  [[nodiscard]] Index volume() const { return Index{sides_[0]} * sides_[1] * sides_[2]; }
  [[nodiscard]] int shortest_side() const { return std::min({sides_[0], sides_[1], sides_[2]}); }
  /// "L₁,L₂,L₃".
  [[nodiscard]] std::string name() const { return detail::text(sides_[0], ',', sides_[1], ',', sides_[2]); }

  /// The site with these coordinates, each from 0 to L_j − 1.
  [[nodiscard]] Site site(int x1, int x2, int x3) const { return {{x1, x2, x3}, sides_}; }
  /// The site with this Site::index.
  [[nodiscard]] Site site(Index index) const {
    const Index row = index / sides_[0];
    return site(static_cast<int>(index % sides_[0]), static_cast<int>(row % sides_[1]),
                static_cast<int>(row / sides_[1]));
  }
  /// The site at −x.
  [[nodiscard]] Site opposite(Site x) const {
    const auto flip = [&](Axis j) { return x[j] == 0 ? 0 : sides_[j] - x[j]; };
    return site(flip(axis_x), flip(axis_y), flip(axis_z));
  }

  bool operator==(const Geometry&) const = default;

 private:
  static int checked(Index side) {
    detail::require_within("sites", side, 2, limits::side);
    return static_cast<int>(side);
  }

  std::array<int, 3> sides_;
};

}  // namespace ewlat
