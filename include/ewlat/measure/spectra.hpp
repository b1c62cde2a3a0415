// Spectra of the bosons, in variables that need no gauge fixing. With V = Φ/|Φ| and the momenta at step n:
//
//   h = √2|Φ| less its mean        W_j = (2/g) vec(V†(x) U_j(x) V(x+j))
//   ḣ = √2 Φ·Π/|Φ|                 Ẽ_j = vec(V† iE_j·σ V)/g
//
// They are singular where Φ = 0, and so mean particles only in the broken phase. The power of ρ always has a meaning.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <ewlat/lattice/shells.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/measure/densities.hpp>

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

  /// The rows of spectra.csv.
  [[nodiscard]] ObservableTable table() const;
};

namespace detail {

/// Adds the spectra of one doublet, or of one singlet, or of the W.
void add_spectra(BosonSpectra& all, const MomentumShells& shells, const HiggsField<>& phi, const HiggsField<>& pi);
void add_spectra(BosonSpectra& all, const MomentumShells& shells, const Lattice<double>& s,
                 const Lattice<double>& s_dot);
void add_spectra(BosonSpectra& all, const MomentumShells& shells, const GaugeField<>& u, const HiggsField<>& phi,
                 LinkField<SU2Algebra<>> e, double g2);

}  // namespace detail

/// Of fields, and of momenta at the same time. `doublet` is as for leading_doublet().
template <int Doublets, int Singlets>
BosonSpectra boson_spectra(const BosonFields<double, Doublets, Singlets>& f, BosonMomenta<double, Doublets, Singlets> p,
                           const BosonCouplings& couplings, std::optional<int> doublet = {}) {
  detail::check(couplings);
  detail::require(p.geometry() == f.geometry(), "the fields and the momenta must be on the same sites");
  const MomentumShells shells(f.geometry());
  BosonSpectra all;
  all.k = shells.k();
  all.modes = shells.modes();
  for (int a = 0; a < Doublets; ++a) detail::add_spectra(all, shells, f.doublet(a), p.doublet(a));
  for (int s = 0; s < Singlets; ++s) detail::add_spectra(all, shells, f.singlet[s], p.singlet[s]);
  detail::add_spectra(all, shells, f.u, detail::higgs_of(f, doublet), std::move(p.e), couplings.g2);
  return all;
}

/// Of a system at its present step.
template <detail::WithFields S>
BosonSpectra boson_spectra(const S& system, std::optional<int> doublet = {}) {
  BosonSpectra all =
      boson_spectra(system.fields(), detail::with_electric_field(system, detail::momenta_at_step(system)),
                    system.model().bosons, doublet);
  all.mh_t = system.model().bosons.am_h * system.time();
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

/// Φ/|Φ|, or 1 where Φ = 0.
inline SU2Link<> direction_of(const HiggsMatrix<>& phi) {
  return norm2(phi) > 0 ? 1 / std::sqrt(norm2(phi)) * phi : SU2Link<>::identity();
}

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

EWLAT_INLINE void add_spectra(BosonSpectra& all, const MomentumShells& shells, const GaugeField<>& u,
                              const HiggsField<>& phi, LinkField<SU2Algebra<>> e, double g2) {
  const Geometry& box = phi.geometry();
  const double g = std::sqrt(g2);
  LinkField<SU2Algebra<>> w(box);
  const auto v = make_lattice(box, [&](Site x) { return direction_of(phi[x]); });
  for_each_site(box, [&](Site x) {
    for (const Axis j : axes) {
      w[j][x] = 2 / g * vec(adjoint(v[x]) * u[j][x] * v[x + j]);
      e[j][x] = 1 / g * rotate(adjoint(v[x]), e[j][x]);
    }
  });

  const std::vector<double> none(shells.k().size());
  std::array<PairSpectrum, 2> mean{{{none, none}, {none, none}}};
  for (const auto isospin : {&SU2Algebra<>::a1, &SU2Algebra<>::a2, &SU2Algebra<>::a3}) {
    const auto pair = [&](Axis j) {
      return make_lattice(box, [&](Site x) { return std::complex(w[j][x].*isospin, e[j][x].*isospin); });
    };
    const auto one = shells.power({pair(axis_x), pair(axis_y), pair(axis_z)});
    for (std::size_t i = 0; i < none.size(); ++i) {
      for (const int along : {0, 1}) {
        mean[along].first[i] += one[along].first[i] / 3;
        mean[along].second[i] += one[along].second[i] / 3;
      }
    }
  }
  all.w_transverse = ModeSpectrum(mean[0]);
  all.n_w_longitudinal = ModeSpectrum(mean[1]).n;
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
  for (std::size_t s = 0; s < singlet.size(); ++s) {
    rows.add_column(numbered("power_singlet", s), power_singlet[s]);
    add(numbered("singlet", s), singlet[s]);
  }
  return rows;
}

#endif

}  // namespace ewlat
