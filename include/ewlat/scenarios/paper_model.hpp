// The model of Saffin and Tranberg, arXiv:1111.7136.
#pragma once

#include <ewlat/systems/model.hpp>

namespace ewlat {

struct OneFamily {
  double am_h = BosonCouplings{}.am_h;
  double mh_over_mw = BosonCouplings{}.mh_over_mw;
  double g2 = BosonCouplings{}.g2;
  double wilson_r = precise_preset.wilson_r;
  double yukawa = 0;  ///< every fermion has the mass y v/√2, which is y × 174 GeV
  SingletWilson singlet_wilson = precise_preset.singlet_wilson;
  DiracStencil dirac = precise_preset.dirac;
  double sin2_theta_w = 0;
};

/// One family of quarks and leptons, without colour, with one Yukawa coupling for all.
inline Model one_family_model(const OneFamily& p = {}) {
  return {
      .bosons = {p.am_h, p.mh_over_mw, p.g2, p.sin2_theta_w},
      .fermions = {
          .wilson_r = p.wilson_r, .yukawa = Yukawa(p.yukawa), .singlet_wilson = p.singlet_wilson, .dirac = p.dirac}};
}

}  // namespace ewlat
