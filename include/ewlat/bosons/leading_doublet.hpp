// The doublet that breaks the symmetry. Its direction defines the winding number and the W.
#pragma once

#include <ewlat/algebra/decompose.hpp>
#include <ewlat/bosons/doublet_product.hpp>
#include <ewlat/bosons/fields.hpp>
#include <optional>

namespace ewlat {

/// Σ_a c_a φ_a, for the unit vector c that gives it the largest mean square; or else the `chosen` doublet, counted from
/// 0. In a vacuum it is the combination that has all of v, whatever the labels or the basis of the doublets.
template <int Doublets, int Singlets>
HiggsField<> leading_doublet(const BosonFields<double, Doublets, Singlets>& f, std::optional<int> chosen = {}) {
  detail::require_within("the doublet, counted from 0,", chosen.value_or(0), 0, Doublets - 1);
  if constexpr (Doublets > 1) {
    if (chosen) return f.doublet(*chosen);
    ComplexMatrix overlaps = ComplexMatrix::Zero(Doublets, Doublets);
    for (int a = 0; a < Doublets; ++a) {
      for (int b = 0; b <= a; ++b) {  // the solver reads the lower triangle
        overlaps(a, b) = sum_over_sites(f.geometry(), [&](Site x) {
          const Complex<> z = doublet_product(f.doublet(a)[x], f.doublet(b)[x]);
          return std::complex(z.re, z.im);
        });
      }
    }
    const ComplexMatrix c = detail::spectrum_of(overlaps).vectors.rightCols(1);
    return make_lattice(f.geometry(), [&](Site x) {
      HiggsMatrix<> sum;
      for (int a = 0; a < Doublets; ++a) sum += doublet_times(f.doublet(a)[x], {c(a).real(), c(a).imag()});
      return sum;
    });
  }
  return f.phi;
}

namespace detail {

/// The same without a copy of a single doublet, and for a user's own fields, which need only a member phi.
template <class Fields>
decltype(auto) higgs_of(const Fields& f, std::optional<int> chosen) {
  if constexpr (requires {
                  requires Fields::doublets >
                  1;
                }) {
    return leading_doublet(f, chosen);
  } else {
    require_within("the doublet, counted from 0,", chosen.value_or(0), 0, 0);
    return (f.phi);
  }
}

}  // namespace detail
}  // namespace ewlat
