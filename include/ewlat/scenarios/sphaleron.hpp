// The handmade sphaleron: a path from vacuum to vacuum over the barrier, periodic and in temporal gauge.
//
// With p the position from the centre, n̂ = p/|p|, h = sin(½π min(|p|/R, 1)) and f = h²:
//
//   Ω(p) = exp(−iΓ n̂·σ)      G(p) = exp(iΓ f(p) n̂·σ)      Γ = πτ − sin(2πτ)/2,  τ = t/T
//   U_j(p) = G(p) [Ω(p) Ω†(p+j)]^f(p+j/2) G†(p+j),  and 1 across the edge
//   Φ(p) = (v/√2) G(p) (cos Γ − i h(p) sin Γ n̂·σ)
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/lattice/simd_loop.hpp>
#include <ewlat/systems/model.hpp>
#include <numbers>
#include <optional>

namespace ewlat {

struct SphaleronPath {
  Index transitions = 2;  ///< each adds 1 to N_cs and N_w; a negative number subtracts
  double duration = 20;   ///< m_H T, of one transition
  /// R, at most and by default ⌊min L_j/2⌋ − ½. G steepens with each transition, so the lattice resolves N_w only for
  /// about R/3 of them. N_cs and N_f are gauge invariant, and stay right.
  std::optional<double> radius{};
};

/// The R of a path in a box. Throws InvalidInput if the path is not valid there.
inline double sphaleron_radius(const Geometry& box, const SphaleronPath& path) {
  using namespace detail;
  require(box.shortest_side() >= 4, "sites = ", box.name(), " is too small: a sphaleron needs 4 along each axis");
  require_within("transitions", path.transitions, -1'000'000, 1'000'000);
  require_within("duration", path.duration, 1e-9, 1e12);
  const double largest = std::floor(box.shortest_side() / 2.0) - 0.5;
  require_within("radius", path.radius.value_or(largest), 1e-3, largest);
  return path.radius.value_or(largest);
}

namespace detail {

/// Γ at τ = t/T.
inline double sphaleron_angle(double tau) { return std::numbers::pi * tau - std::sin(2 * std::numbers::pi * tau) / 2; }

/// h at the position p from the centre.
inline double sphaleron_profile(const std::array<double, 3>& p, double radius) {
  return std::sin(std::numbers::pi / 2 * std::min(std::hypot(p[0], p[1], p[2]) / radius, 1.0));
}

/// All that does not change with time, at one site.
template <Scalar Real = double>
struct SphaleronSite {
  SU2Algebra<Real> direction;  ///< n̂
  Real h;
  std::array<Real, 3> link_f;  ///< f(p + j/2)
  std::array<Real, 3> inside;  ///< 0 for a link across the edge, and otherwise 1
};

template <std::same_as<double> Real>
Lattice<SphaleronSite<Real>> sphaleron_sites(const Geometry& box, Real radius) {
  const auto h = [&](const std::array<double, 3>& p) { return sphaleron_profile(p, radius); };
  return make_lattice(box, [&](Site x) {
    std::array<double, 3> p{};
    for (const Axis j : axes) p[j] = x[j] - (std::floor(box[j] / 2.0) - 0.5);
    SphaleronSite<> site{1 / std::hypot(p[0], p[1], p[2]) * SU2Algebra<>{p[0], p[1], p[2]}, h(p), {}, {}};
    for (const Axis j : axes) {
      auto middle = p;
      middle[j] += 0.5;
      site.link_f[j] = h(middle) * h(middle);
      site.inside[j] = x[j] + 1 < box[j] ? 1 : 0;
    }
    return site;
  });
}

/// The principal power of a unit quaternion.
template <Scalar Real>
SU2Link<Real> power(const SU2Link<Real>& u, const Real& exponent) {
  using std::atan2;
  using std::sqrt;
  const Real length = sqrt(norm2(vec(u)) + Real(1e-300));
  const auto [sine, cosine] = sin_and_cos(exponent * atan2(length, u.q0));
  return quaternion(cosine, sine / length * vec(u));
}

/// Φ and the three links of a site at one value of Γ.
class SphaleronFormula {
 public:
  SphaleronFormula(double gamma, double vev) : gamma_(gamma), sin_(std::sin(gamma)), cos_(std::cos(gamma)), vev_(vev) {}

  template <Scalar Real>
  std::pair<HiggsMatrix<Real>, std::array<SU2Link<Real>, 3>> operator()(const Lattice<SphaleronSite<Real>>& sites,
                                                                        SiteOf<Real> x) const {
    const auto omega = [&](SiteOf<Real> y, const Real& h) {
      return quaternion(Real(cos_), Real(-sin_) * h * sites[y].direction);
    };
    const auto g = [&](SiteOf<Real> y) {
      const auto [sine, cosine] = sin_and_cos(Real(gamma_) * sites[y].h * sites[y].h);
      return quaternion(cosine, sine * sites[y].direction);
    };
    const SU2Link<Real> g_here = g(x);
    std::array<SU2Link<Real>, 3> u;
    for (const Axis j : axes) {
      const SU2Link<Real> twist = power(omega(x, Real(1)) * adjoint(omega(x + j, Real(1))), sites[x].link_f[j]);
      u[j] = sites[x].inside[j] * (g_here * twist * adjoint(g(x + j)));
      u[j].q0 += Real(1) - sites[x].inside[j];
    }
    return {Real(vev_) * (g_here * omega(x, sites[x].h)), u};
  }

 private:
  double gamma_, sin_, cos_, vev_;
};

}  // namespace detail

inline namespace EWLAT_SIMD {

/// A Background.
class HandmadeSphaleron {
 public:
  HandmadeSphaleron(const Geometry& box, Model model, const SphaleronPath& path = {});

  [[nodiscard]] const Geometry& geometry() const { return box_; }
  [[nodiscard]] const Model& model() const { return model_; }
  /// Of all the transitions, in lattice units. After it the fields stay as they are.
  [[nodiscard]] double duration() const { return count() * path_.duration / model_.bosons.am_h; }

  [[nodiscard]] std::array<std::pair<const char*, double>, 2> parameters() const {
    return {{{"transitions", static_cast<double>(path_.transitions)}, {"radius", *path_.radius}}};
  }

  void fill(double t, BosonFields<>& fields) const;

 private:
  [[nodiscard]] double count() const { return static_cast<double>(std::abs(path_.transitions)); }

  [[nodiscard]] SphaleronPath checked(SphaleronPath path) const {
    detail::check(model_.bosons);
    path.radius = sphaleron_radius(box_, path);
    return path;
  }

  Geometry box_;
  Model model_;
  SphaleronPath path_;
  SimdLoop loop_;
  Lattice<detail::SphaleronSite<SimdReal>> sites_;
};

#if EWLAT_DEFINITIONS

EWLAT_INLINE HandmadeSphaleron::HandmadeSphaleron(const Geometry& box, Model model, const SphaleronPath& path)
    : box_(box),
      model_(std::move(model)),
      path_(checked(path)),
      loop_(box, 1),
      sites_(loop_.pack(detail::sphaleron_sites(box, *path_.radius))) {}

EWLAT_INLINE void HandmadeSphaleron::fill(double t, BosonFields<>& fields) const {
  detail::require(fields.geometry() == box_, "the fields are not on the sphaleron's sites = ", box_.name());
  const double tau = std::min(t * model_.bosons.am_h / path_.duration, count());
  const double gamma = detail::sphaleron_angle(tau);
  const detail::SphaleronFormula formula(path_.transitions < 0 ? -gamma : gamma, detail::vacuum_higgs(model_));
  loop_.for_each([&](SimdSite x) {
    const auto [phi, u] = formula(sites_, x);
    loop_.store(phi, fields.phi, x);
    for (const Axis j : axes) loop_.store(u[j], fields.u[j], x);
  });
}

#endif

}  // namespace EWLAT_SIMD
}  // namespace ewlat
