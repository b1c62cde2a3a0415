// Spectra of the bosons, in variables that need no gauge fixing. With V = Φ/|Φ| and the momenta at step n:
//
//   h = √2|Φ| less its mean        W_j = (2/g) vec(V†(x) U_j(x) V(x+j))
//   ḣ = √2 Φ·Π/|Φ|                 Ẽ_j = vec(V† iE_j·σ V)/g
//
// They are singular where Φ = 0, and so mean particles only in the broken phase. The power of ρ always has a meaning,
// and so have the magnetic energy and helicity.
//
// With hypercharge V(x+j) is V(x+j) H_j†(x), and the third component mixes with B: see photon.hpp. The other two are
// the W, which is charged, and is taken in the Coulomb gauge of the photon.
#pragma once

#include <ewlat/bosons/gauge_transform.hpp>
#include <ewlat/io/observable_table.hpp>
#include <ewlat/lattice/shells.hpp>
#include <ewlat/measure/densities.hpp>
#include <ewlat/measure/photon.hpp>

namespace ewlat {

/// A kind of particle, in each shell of momenta. The fields are classical, so n has no −½.
struct ModeSpectrum {
  ModeSpectrum() = default;
  /// From the mean |f(k)|² of a field and of its momentum.
  explicit ModeSpectrum(const PairSpectrum& power) {
    for (std::size_t i = 0; i < power.first.size(); ++i) {
      n.push_back(std::sqrt(power.first[i] * power.second[i]));
      omega.push_back(power.first[i] > 0 ? std::sqrt(power.second[i] / power.first[i]) : std::nan(""));
    }
  }

  std::vector<double> n;      ///< the occupation number of one mode, polarisation and isospin
  std::vector<double> omega;  ///< its frequency, which is NaN where the field has no power
};

/// In lattice units, for the shells of MomentumShells.
struct BosonSpectra {
  double mh_t = 0;
  std::vector<double> k;
  std::vector<double> modes;
  std::vector<std::vector<double>> power_rho;  ///< by doublet. The mode k = 0 holds the mean
  std::vector<ModeSpectrum> higgs;             ///< of each doublet's h
  std::vector<std::vector<double>> power_singlet;
  std::vector<ModeSpectrum> singlet;  ///< of each singlet, less its mean
  ModeSpectrum w_transverse;          ///< with the V of the leading_doublet()
  std::vector<double> n_w_longitudinal;
  std::vector<double> e_over_w_longitudinal;  ///< in the place of ω. For a free wave it is m²/ω
  // These are empty without hypercharge.
  ModeSpectrum z_transverse;
  std::vector<double> n_z_longitudinal;
  std::vector<double> e_over_z_longitudinal;
  ModeSpectrum photon;
  std::vector<double> energy_magnetic;  ///< of one mode, so that its sum with `modes` is the column of that name
  std::vector<double> helicity;         ///< likewise

  /// The rows of spectra.csv.
  [[nodiscard]] ObservableTable table() const;
};

namespace detail {

/// Adds the spectra of one doublet, or of one singlet, or of the gauge fields.
void add_spectra(BosonSpectra& all, const MomentumShells& shells, const HiggsField<>& phi, const HiggsField<>& pi);
void add_spectra(BosonSpectra& all, const MomentumShells& shells, const Lattice<double>& s,
                 const Lattice<double>& s_dot);
void add_spectra(BosonSpectra& all, const MomentumShells& shells, const BosonView& f, const PhotonFrame& frame,
                 LinkField<SU2Algebra<>> e, const std::optional<LinkField<double>>& b_dot,
                 const BosonCouplings& couplings);

template <int Doublets, int Singlets>
BosonSpectra spectra_of(const BosonView& f, BosonMomenta<double, Doublets, Singlets> p, const BosonCouplings& couplings,
                        const PhotonFrame& frame) {
  check(couplings);
  require(p.geometry() == f.geometry(), "the fields and the momenta must be on the same sites");
  require(f.b().has_value() == couplings.hypercharge() && p.b.has_value() == couplings.hypercharge(),
          "the fields and the momenta must have b if sin2_theta_w is above 0, and only then");
  const MomentumShells shells(f.geometry());
  BosonSpectra all;
  all.k = shells.k();
  all.modes = shells.modes();
  // Each Π is freed as soon as it has served.
  for (int a = 0; a < Doublets; ++a)
    add_spectra(all, shells, f.doublet(a).copy(), HiggsField<>(std::move(p.doublet(a))));
  for (int s = 0; s < Singlets; ++s) add_spectra(all, shells, f.singlet(s).copy(), p.singlet[s]);
  add_spectra(all, shells, f, frame, std::move(p.e), p.b, couplings);
  return all;
}

}  // namespace detail

/// Of fields, and of momenta at the same time. `doublet` is as for leading_doublet().
template <int Doublets, int Singlets>
BosonSpectra boson_spectra(const BosonFields<double, Doublets, Singlets>& f, BosonMomenta<double, Doublets, Singlets> p,
                           const BosonCouplings& couplings, std::optional<int> doublet = {}) {
  return detail::spectra_of(f, std::move(p), couplings, {doublet, couplings.vacuum_rho()});
}

/// Of a system at its present step.
template <detail::WithFields S>
BosonSpectra boson_spectra(const S& system, std::optional<int> doublet = {}) {
  BosonSpectra all = detail::with_view(system, [&](const detail::BosonView& f) {
    return spectra_of(f, detail::with_electric_field(system, detail::momenta_at_step(system)), system.model().bosons,
                      detail::PhotonFrame(system, doublet));
  });
  all.mh_t = detail::mh_t_of(system);
  return all;
}

/// An observer that writes the spectra as CSV. The stream must outlive it.
class SpectraTable {
 public:
  explicit SpectraTable(std::ostream& out) : out_(out) {}

  template <detail::WithFields S>
  void operator()(const S& system) {
    out_.write(boson_spectra(system).table());
  }

 private:
  detail::TableStream out_;
};

#if EWLAT_DEFINITIONS

namespace detail {

inline ModeSpectrum without_mean(PairSpectrum power) {
  power.first[0] = 0;
  return ModeSpectrum(power);
}

EWLAT_INLINE void add_spectra(BosonSpectra& all, const MomentumShells& shells, const HiggsField<>& phi,
                              const HiggsField<>& pi) {
  all.power_rho.push_back(shells.power(make_lattice(phi.geometry(), [&](Site x) { return norm2(phi[x]); })));
  all.higgs.push_back(without_mean(shells.power(make_lattice(phi.geometry(), [&](Site x) {
    const SU2Link<> v = direction_of(phi[x]);
    return std::numbers::sqrt2 * std::complex(dot(v, phi[x]), dot(v, pi[x]));
  }))));
}

EWLAT_INLINE void add_spectra(BosonSpectra& all, const MomentumShells& shells, const Lattice<double>& s,
                              const Lattice<double>& s_dot) {
  const PairSpectrum power =
      shells.power(make_lattice(s.geometry(), [&](Site x) { return std::complex(s[x], s_dot[x]); }));
  all.power_singlet.push_back(power.first);
  all.singlet.push_back(without_mean(power));
}

/// The transverse and the longitudinal power of a field on the links, where pair(x, j) is it plus i times its momentum.
template <std::invocable<Site, Axis> Pair>
std::array<PairSpectrum, 2> link_power(const MomentumShells& shells, const Geometry& box, const Pair& pair) {
  const auto along = [&](Axis j) { return make_lattice(box, [&](Site x) { return pair(x, j); }); };
  return shells.power({along(axis_x), along(axis_y), along(axis_z)});
}

inline void add_magnetic_spectra(BosonSpectra& all, const MomentumShells& shells, const LinkField<double>& a) {
  all.energy_magnetic = all.helicity = std::vector<double>(shells.k().size());
  for (const Axis i : axes) {
    const Lattice<double> c = curl_at_sites(a, i);
    const auto energy =
        shells.power(make_lattice(a.geometry(), [&](Site x) { return curl(a, x, next(i), next(next(i))); }));
    // Re f*g = (|f + g|² − |f − g|²)/4
    const auto [sum, difference] = shells.power(make_lattice(a.geometry(), [&](Site x) {
      return std::complex(at_site(a, x, i) + sharpened(c, x), at_site(a, x, i) - sharpened(c, x));
    }));
    for (std::size_t shell = 0; shell < energy.size(); ++shell) {
      all.energy_magnetic[shell] += energy[shell] / 2;
      all.helicity[shell] += (sum[shell] - difference[shell]) / 4;
    }
  }
}

EWLAT_INLINE void add_spectra(BosonSpectra& all, const MomentumShells& shells, const BosonView& f,
                              const PhotonFrame& frame, LinkField<SU2Algebra<>> e,
                              const std::optional<LinkField<double>>& b_dot, const BosonCouplings& couplings) {
  const Geometry& box = f.geometry();
  const double g = std::sqrt(couplings.g2);
  const PhotonFrame unitary(frame.doublet, 0);
  Lattice<SU2Link<>> v = directions_of(f, unitary);
  std::optional<LinkField<double>> b;
  if (f.b()) {
    const Lattice<double> alpha = to_coulomb_gauge(photon_of(f, couplings, unitary));
    b = copy_of(f.b().value());
    const double charge = 1 / NeutralMixing(couplings).over_e;
    for_each_site(box, [&](Site x) {
      v[x] = doublet_times(v[x], half_phase(charge * alpha[x]));
      for (const Axis j : axes) (*b)[j][x] += charge * (alpha[x] - alpha[x + j]);
    });
  }
  LinkField<SU2Algebra<>> w(box);
  for_each_site_by_sheets(box, [&](Site x) {
    for (const Axis j : axes) {
      const SU2Link<> link = adjoint(v[x]) * f.links()[j][x] * v[x + j];
      w[j][x] = 2 / g * vec(b ? doublet_times(link, half_phase((*b)[j][x])) : link);
      e[j][x] = 1 / g * rotate(adjoint(v[x]), e[j][x]);
    }
  });

  const std::vector<double> none(shells.k().size());
  std::array<PairSpectrum, 2> mean{{{none, none}, {none, none}}};
  constexpr std::array isospins{&SU2Algebra<>::a1, &SU2Algebra<>::a2, &SU2Algebra<>::a3};
  const int charged = b ? 2 : 3;
  for (const auto isospin : std::span(isospins).first(charged)) {
    const auto one =
        link_power(shells, box, [&](Site x, Axis j) { return std::complex(w[j][x].*isospin, e[j][x].*isospin); });
    for (std::size_t i = 0; i < none.size(); ++i) {
      for (const int along : {0, 1}) {
        mean[along].first[i] += one[along].first[i] / charged;
        mean[along].second[i] += one[along].second[i] / charged;
      }
    }
  }
  all.w_transverse = ModeSpectrum(mean[0]);
  const ModeSpectrum w_along(mean[1]);
  all.n_w_longitudinal = w_along.n;
  all.e_over_w_longitudinal = w_along.omega;
  if (!b) return;

  const NeutralMixing mixing(couplings);
  const auto rate = [&](Site x, Axis j) { return g * e[j][x].a3 - (*b_dot)[j][x]; };
  const auto z = link_power(
      shells, box, [&](Site x, Axis j) { return std::complex(mixing.z(g * w[j][x].a3), mixing.z(rate(x, j))); });
  all.z_transverse = ModeSpectrum(z[0]);
  const ModeSpectrum z_along(z[1]);
  all.n_z_longitudinal = z_along.n;
  all.e_over_z_longitudinal = z_along.omega;
  b.reset();
  const LinkField<double> a = photon_of(f, couplings, frame);
  all.photon = ModeSpectrum(link_power(shells, box, [&](Site x, Axis j) {
    return std::complex(a[j][x], mixing.photon((*b_dot)[j][x], rate(x, j)));
  })[0]);
  add_magnetic_spectra(all, shells, a);
}

}  // namespace detail

EWLAT_INLINE ObservableTable BosonSpectra::table() const {
  ObservableTable rows;
  const auto add = [&](const std::string& name, const ModeSpectrum& spectrum) {
    rows.add_column("n_" + name, spectrum.n);
    rows.add_column("omega_" + name, spectrum.omega);
  };
  const auto numbered = [](const char* name, std::size_t i) { return i == 0 ? name : detail::text(name, '_', i + 1); };
  rows.add_column("mH_t", std::vector(k.size(), mh_t));
  rows.add_column("k", k);
  rows.add_column("modes", modes);
  for (std::size_t a = 0; a < higgs.size(); ++a) {
    rows.add_column(numbered("power_rho", a), power_rho[a]);
    add(numbered("higgs", a), higgs[a]);
    if (a > 0) continue;
    add("w_transverse", w_transverse);
    rows.add_column("n_w_longitudinal", n_w_longitudinal);
  }
  if (!helicity.empty()) {
    add("z_transverse", z_transverse);
    rows.add_column("n_z_longitudinal", n_z_longitudinal);
    add("photon", photon);
    rows.add_column("energy_magnetic", energy_magnetic);
    rows.add_column("helicity", helicity);
  }
  for (std::size_t s = 0; s < singlet.size(); ++s) {
    rows.add_column(numbered("power_singlet", s), power_singlet[s]);
    add(numbered("singlet", s), singlet[s]);
  }
  rows.add_column("e_over_w_longitudinal", e_over_w_longitudinal);
  if (!helicity.empty()) rows.add_column("e_over_z_longitudinal", e_over_z_longitudinal);
  return rows;
}

#endif

}  // namespace ewlat
