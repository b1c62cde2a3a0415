// The photon and the Z, in a theory with hypercharge. With V = Φ/|Φ|, g_Z² = g² + g′² and e = gg′/g_Z:
//
//   Z_j = (2/g_Z) vec(V†(x) U_j(x) V(x+j) H_j†(x))₃        A_j = B_j/e + tan θ_W Z_j
//
// That is singular where Φ = 0. So where ρ is below half of its value ρ₀ in the vacuum, V = Φ/√(ρ₀/2). With |V|²
// averaged over a plaquette, the magnetic field is then
//
//   curl A − (1 − |V|²) sin²θ_W curl B/e
//
// which goes to cos θ_W times that of hypercharge. The photon's field is the one whose curl is the transverse part.
#pragma once

#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/lattice/fourier.hpp>
#include <ewlat/measure/columns.hpp>
#include <numbers>

namespace ewlat {
namespace detail {

/// Z and A, or their momenta, from B and from g_Z Z, or theirs.
struct NeutralMixing {
  explicit NeutralMixing(const BosonCouplings& couplings)
      : over_g_z(std::sqrt((1 - couplings.sin2_theta_w) / couplings.g2)),
        over_e(1 / std::sqrt(couplings.g2 * couplings.sin2_theta_w)),
        tangent(std::sqrt(couplings.g2_y() / couplings.g2)) {}

  [[nodiscard]] double z(double angle) const { return over_g_z * angle; }
  [[nodiscard]] double photon(double b, double angle) const { return over_e * b + tangent * z(angle); }

  double over_g_z;
  double over_e;
  double tangent;
};

/// How the photon is defined: by which doublet, and from which ρ on its V has the length 1.
struct PhotonFrame {
  /// The regular one, for a doublet whose vacuum has this ρ.
  PhotonFrame(std::optional<int> chosen, double vacuum_rho) : doublet(chosen), least_rho(vacuum_rho / 2) {}

  /// That which a system's model asks for.
  template <WithFields S>
  PhotonFrame(const S& system, std::optional<int> chosen) : PhotonFrame(chosen, system.model().bosons.vacuum_rho()) {
    if constexpr (requires { system.action().vacuum(); }) {
      const auto vacuum = system.action().vacuum().doublet;
      double rho = 0;
      for (int a = 0; a < std::ssize(vacuum); ++a) rho += a == chosen.value_or(a) ? norm2(vacuum[a]) : 0;
      if (rho > 0) least_rho = rho / 2;
    }
    if (system.model().magnetic_field == PhotonField::unitary) least_rho = 0;
  }

  std::optional<int> doublet;
  double least_rho;
};

LinkField<double> photon_of(const BosonView& f, const BosonCouplings& couplings, const PhotonFrame& frame);
double hyper_chern_simons_of(const BosonView& f);

/// V of the leading doublet.
inline Lattice<SU2Link<>> directions_of(const BosonView& f, const PhotonFrame& frame) {
  HiggsField<> v = higgs_of(f, frame.doublet);
  for_each_site(v.geometry(), [&](Site x) {
    v[x] = norm2(v[x]) < frame.least_rho ? 1 / std::sqrt(frame.least_rho) * v[x] : direction_of(v[x]);
  });
  return v;
}

/// The mean of the two links along i at x.
inline double at_site(const LinkField<double>& a, Site x, Axis i) { return (a[i][x] + a[i][x - i]) / 2; }

/// (1 − ∇²/6) of a field, which takes the error of order a² out of its product with at_site().
inline double sharpened(const Lattice<double>& field, Site x) {
  double around = 0;
  for (const Axis j : axes) around += field[x + j] + field[x - j];
  return 2 * field[x] - around / 6;
}

}  // namespace detail

/// A_j, with the V of the leading_doublet() unless one is chosen.
template <int Doublets, int Singlets>
LinkField<double> photon_field(const BosonFields<double, Doublets, Singlets>& f, const BosonCouplings& couplings,
                               std::optional<int> doublet = {}) {
  return detail::photon_of(f, couplings, {doublet, couplings.vacuum_rho()});
}

/// That of a system, as its model defines it.
template <detail::WithFields S>
LinkField<double> photon_field(const S& system, std::optional<int> doublet = {}) {
  return detail::with_view(system, [&](const detail::BosonView& f) {
    return photon_of(f, system.model().bosons, detail::PhotonFrame(system, doublet));
  });
}

/// Component i of the curl of a U(1) field, at the sites: the mean over the four plaquettes that touch each.
Lattice<double> curl_at_sites(const LinkField<double>& a, Axis i);

/// ½ Σ (curl A)².
double magnetic_energy(const LinkField<double>& a);

/// Σ A·curl A, with an error of order a⁴. It is gauge invariant.
double helicity(const LinkField<double>& a);

/// −(1/16π²) Σ B·curl B, or 0 without hypercharge. The anomaly says that each family's N_f changes as N_cs − N_cs_Y.
template <int Doublets, int Singlets>
double hyper_chern_simons(const BosonFields<double, Doublets, Singlets>& f) {
  return detail::hyper_chern_simons_of(f);
}

struct HyperChernSimons {
  static constexpr std::string_view name = "N_cs_Y";
  double operator()(const detail::WithFields auto& system) const {
    return detail::with_view(system, detail::hyper_chern_simons_of);
  }
};

/// That of the photon. This and the next need hypercharge.
struct MagneticEnergy {
  static constexpr std::string_view name = "energy_magnetic";
  std::optional<int> doublet{};
  double operator()(const detail::WithFields auto& system) const {
    return magnetic_energy(photon_field(system, doublet));
  }
};

struct Helicity {
  static constexpr std::string_view name = "helicity";
  std::optional<int> doublet{};
  double operator()(const detail::WithFields auto& system) const { return helicity(photon_field(system, doublet)); }
};

#if EWLAT_DEFINITIONS

namespace detail {

/// Adds the field whose curl is the transverse part of `flux`, where flux[i] is on the plaquettes across the axis i.
inline void add_potential_of(const LinkField<double>& flux, LinkField<double>& a) {
  const auto laplacian = [&](Site x, Axis i) {
    const Axis j = next(i);
    const Axis k = next(j);
    return flux[j][x] - flux[j][x - k] - flux[k][x] + flux[k][x - j];
  };
  const Geometry& box = a.geometry();
  const ComplexField across = solve_poisson(
      make_lattice(box, [&](Site x) { return std::complex(laplacian(x, axis_x), laplacian(x, axis_y)); }));
  const Lattice<double> along = solve_poisson(make_lattice(box, [&](Site x) { return laplacian(x, axis_z); }));
  for_each_site(box, [&](Site x) {
    a[axis_x][x] += across[x].real();
    a[axis_y][x] += across[x].imag();
    a[axis_z][x] += along[x];
  });
}

}  // namespace detail

EWLAT_INLINE LinkField<double> detail::photon_of(const BosonView& f, const BosonCouplings& couplings,
                                                 const PhotonFrame& frame) {
  require(f.b() && couplings.hypercharge(), "there is no photon without hypercharge: set sin2_theta_w");
  const NeutralMixing mixing(couplings);
  const Lattice<SU2Link<>> v = directions_of(f, frame);
  LinkField<double> a = copy_of(f.b().value());
  const auto lack = make_lattice(f.geometry(), [&](Site x) { return 1 - norm2(v[x]); });
  std::optional<LinkField<double>> rest;
  if (largest_norm(lack) > 1e-14) {
    LinkField<double>& flux = rest.emplace(f.geometry());
    for_each_site(f.geometry(), [&](Site x) {
      for (const Axis i : axes) {
        const Axis j = next(i);
        const Axis k = next(j);
        const double mean = (lack[x] + lack[x + j] + lack[x + k] + lack[x + j + k]) / 4;
        flux[i][x] = -mean * couplings.sin2_theta_w * mixing.over_e * curl(a, x, j, k);
      }
    });
  }
  for_each_site_by_sheets(f.geometry(), [&](Site x) {
    for (const Axis j : axes) {
      const HiggsMatrix<> ahead = doublet_times(f.links()[j][x] * v[x + j], half_phase(a[j][x]));
      a[j][x] = mixing.photon(a[j][x], 2 * hyper_product(v[x], ahead));
    }
  });
  if (rest) add_potential_of(*rest, a);
  return a;
}

EWLAT_INLINE double detail::hyper_chern_simons_of(const BosonView& f) {
  return f.b() ? 0 - helicity(copy_of(f.b().value())) / (16 * std::numbers::pi * std::numbers::pi) : 0;
}

EWLAT_INLINE Lattice<double> curl_at_sites(const LinkField<double>& a, Axis i) {
  const Axis j = next(i);
  const Axis k = next(j);
  const Lattice<double> c = make_lattice(a.geometry(), [&](Site x) { return curl(a, x, j, k); });
  return make_lattice(a.geometry(), [&](Site x) { return (c[x] + c[x - j] + c[x - k] + c[x - j - k]) / 4; });
}

EWLAT_INLINE double magnetic_energy(const LinkField<double>& a) {
  return sum_over_sites(a.geometry(), [&](Site x) {
    double sum = 0;
    for (const Axis j : axes) sum += std::pow(curl(a, x, j, next(j)), 2);
    return sum / 2;
  });
}

EWLAT_INLINE double helicity(const LinkField<double>& a) {
  double sum = 0;
  for (const Axis i : axes) {
    const Lattice<double> c = curl_at_sites(a, i);
    sum += sum_over_sites(a.geometry(), [&](Site x) { return detail::at_site(a, x, i) * detail::sharpened(c, x); });
  }
  return sum;
}

#endif

}  // namespace ewlat
