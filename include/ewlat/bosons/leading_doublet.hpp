// The doublet that breaks the symmetry. Its direction defines the winding number and the W.
#pragma once

#include <ewlat/algebra/decompose.hpp>
#include <ewlat/bosons/doublet_product.hpp>
#include <ewlat/bosons/view.hpp>
#include <optional>

namespace ewlat {
namespace detail {

HiggsField<> higgs_of(const BosonView& f, std::optional<int> chosen);

}  // namespace detail

/// Σ_a c_a φ_a, for the unit vector c that gives it the largest mean square; or else the `chosen` doublet, counted from
/// 0. In a vacuum it is the combination that has all of v, whatever the labels or the basis of the doublets.
template <int Doublets, int Singlets>
HiggsField<> leading_doublet(const BosonFields<double, Doublets, Singlets>& f, std::optional<int> chosen = {}) {
  return detail::higgs_of(f, chosen);
}

#if EWLAT_DEFINITIONS

EWLAT_INLINE HiggsField<> detail::higgs_of(const BosonView& f, std::optional<int> chosen) {
  const int count = f.doublets();
  require_within("the doublet, counted from 0,", chosen.value_or(0), 0, count - 1);
  if (chosen || count == 1) return f.doublet(chosen.value_or(0)).copy();
  std::vector<HiggsField<>> phi;
  ComplexMatrix overlaps = ComplexMatrix::Zero(count, count);
  for (int a = 0; a < count; ++a) {
    phi.push_back(f.doublet(a).copy());
    for (int b = 0; b <= a; ++b) {  // the solver reads the lower triangle
      overlaps(a, b) = sum_over_sites(f.geometry(), [&](Site x) {
        const Complex<> z = doublet_product(phi[a][x], phi[b][x]);
        return std::complex(z.re, z.im);
      });
    }
  }
  const ComplexMatrix c = spectrum_of(overlaps).vectors.rightCols(1);
  for_each_site(f.geometry(), [&](Site x) {
    HiggsMatrix<> sum;
    for (int a = 0; a < count; ++a) sum += doublet_times(phi[a][x], {c(a).real(), c(a).imag()});
    phi[0][x] = sum;
  });
  return std::move(phi[0]);
}

#endif

}  // namespace ewlat
