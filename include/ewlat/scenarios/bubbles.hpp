// A first-order transition: bubbles of the broken phase grow from their critical size, and collide.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/core/random.hpp>
#include <ewlat/scenarios/critical_bubble.hpp>
#include <numbers>

namespace ewlat {

/// λρ₀²(1 − x)²(1 − b + bx), with x = ρ/ρ₀ and ρ₀ = v²/2. It has the v and m_H of the QuarticPotential, which is b = 0.
/// For ⅔ < b < 1, Φ = 0 is a false vacuum.
class BarrierPotential {
 public:
  BarrierPotential(const BosonCouplings& couplings, double barrier)
      : lambda_(couplings.lambda()), vacuum_(couplings.vacuum_rho()), barrier_(barrier) {
    detail::require_within("barrier", barrier, 0.0, 1e3);
  }

  [[nodiscard]] double energy(double rho, double /*t*/) const {
    return lambda_ * (rho - vacuum_) * (rho - vacuum_) * (1 + barrier_ / vacuum_ * (rho - vacuum_));
  }
  [[nodiscard]] double slope(double rho, double /*t*/) const {
    return lambda_ * (rho - vacuum_) * (2 + 3 * barrier_ / vacuum_ * (rho - vacuum_));
  }
  [[nodiscard]] std::vector<NamedCoupling> couplings() const { return {{"barrier", barrier_}}; }

 private:
  double lambda_;
  double vacuum_;
  double barrier_;
};

/// Bubbles are placed at least three radii apart. This is how many spheres of that diameter fill a share of the box.
/// Random placing always reaches the default, and jams at 0.38.
inline Index bubbles_that_fit(const Geometry& box, const CriticalBubble& bubble, double share = 0.3) {
  const double distance = 3 * bubble.radius();
  if (box.shortest_side() < distance) return 0;
  const double spheres = share * static_cast<double>(box.volume()) / (std::numbers::pi / 6 * std::pow(distance, 3));
  return std::max<Index>(1, static_cast<Index>(spheres));
}

/// Throws InvalidInput unless the lattice resolves the bubble, and has room for so many.
void check_bubbles(const Geometry& box, const CriticalBubble& bubble, Index count);

/// The sum of so many bubbles, each times a random SU(2) matrix, at rest and at U = 1. The first is at the centre of
/// the box, and the others at random places, which depend on the lattice only through its shape and its size in radii.
/// The fermions start in the ground state of these fields.
HiggsStart bubble_start(const Geometry& box, const CriticalBubble& bubble, Index count, std::uint64_t seed);

/// The BarrierPotential, with its start of bubbles that have tunnelled.
class BubbleTransition : public BarrierPotential {
 public:
  using Fields = BosonFields<>;

  /// Without a count, the spheres of bubbles_that_fit() fill a fifth of the box.
  explicit BubbleTransition(const BosonCouplings& couplings, double barrier = 0.7, std::optional<Index> count = {})
      : BarrierPotential(couplings, checked(barrier)),
        couplings_(couplings),
        bubble_(BarrierPotential(couplings, barrier), couplings),
        count_(count) {}

  [[nodiscard]] const CriticalBubble& bubble() const { return bubble_; }
  [[nodiscard]] Index count(const Geometry& box) const {
    return count_.value_or(std::max<Index>(1, bubbles_that_fit(box, bubble_, 0.2)));
  }

  [[nodiscard]] HiggsStart start(const Geometry& box, std::uint64_t seed, MirrorImage image = MirrorImage::none) const {
    HiggsStart start = image_of(bubble_start(box, bubble_, count(box), seed), image);
    start.origin = {couplings_, couplings()};
    return start;
  }
  [[nodiscard]] double released_energy() const { return energy(0, 0); }

 private:
  static double checked(double barrier) {
    detail::require(3 * barrier > 2 && barrier < 1, "barrier = ", barrier,
                    barrier >= 1 ? " makes phi = 0 the true vacuum" : " gives the potential no barrier",
                    ", so there are no bubbles: it must lie between 2/3 and 1");
    return barrier;
  }

  BosonCouplings couplings_;
  CriticalBubble bubble_;
  std::optional<Index> count_;
};

#if EWLAT_DEFINITIONS

namespace detail {

using Point = std::array<double, 3>;

/// To the nearest periodic image.
inline double distance_in(const Geometry& box, const Point& a, const Point& b) {
  double sum = 0;
  for (const Axis j : axes) sum += std::pow(a[j] - b[j] - box[j] * std::round((a[j] - b[j]) / box[j]), 2);
  return std::sqrt(sum);
}

inline std::vector<Point> bubble_centres(const Geometry& box, double distance, Index count,
                                         const RandomStream& random) {
  const Point middle{box[axis_x] / 2.0, box[axis_y] / 2.0, box[axis_z] / 2.0};
  for (Index attempt = 1; attempt <= 1000; ++attempt) {
    std::vector centres{middle};
    for (Index tries = 0; std::ssize(centres) < count && tries < 1000 * count; ++tries) {
      Point next{};
      for (const Axis j : axes) next[j] = box[j] * random.uniform(attempt, tries, j);
      if (std::ranges::all_of(centres, [&](const Point& other) { return distance_in(box, next, other) >= distance; }))
        centres.push_back(next);
    }
    if (std::ssize(centres) == count) return centres;
  }
  refuse("bubbles = ", count, " do not fit into a box of this shape: ask for fewer");
}

}  // namespace detail

EWLAT_INLINE void check_bubbles(const Geometry& box, const CriticalBubble& bubble, Index count) {
  using namespace detail;
  constexpr double thinnest = 4;
  require_within("bubbles", count, 1, limits::sites);
  require(bubble.thickness() >= thinnest, "the lattice does not resolve the bubble: its wall is ",
          rounded(bubble.thickness()), " sites thick, and needs ", thinnest, ". Use a smaller am_h");
  const Index most = bubbles_that_fit(box, bubble);
  require(
      count <= most, "bubbles = ", count, count == 1 ? " does" : " do", " not fit into sites = ", box.name(),
      ": their radius is ", rounded(bubble.radius()), " sites, and they lie three radii apart. ",
      most > 0 ? text("At most ", most, " fit") : text("Each side needs ", std::ceil(3 * bubble.radius()), " sites"));
}

EWLAT_INLINE HiggsStart bubble_start(const Geometry& box, const CriticalBubble& bubble, Index count,
                                     std::uint64_t seed) {
  using namespace detail;
  check_bubbles(box, bubble, count);
  const RandomStream random(seed, Stream::bubbles);
  HiggsStart start{HiggsField<>(box), HiggsField<>(box)};
  start.fermion_ground_state = true;
  Index drawn = 0;
  for (const Point& centre : bubble_centres(box, 3 * bubble.radius(), count, random)) {
    const std::complex<double> a = random.complex_normal(0, drawn, 0);
    const std::complex<double> b = random.complex_normal(0, drawn++, 1);
    const auto turn = 1 / std::sqrt(norm(a) + norm(b)) * HiggsMatrix<>{a.real(), a.imag(), b.real(), b.imag()};
    for_each_site(box, [&](Site x) {
      start.phi[0][x] += bubble(distance_in(box, centre, {1.0 * x[axis_x], 1.0 * x[axis_y], 1.0 * x[axis_z]})) * turn;
    });
  }
  return start;
}

#endif

}  // namespace ewlat
