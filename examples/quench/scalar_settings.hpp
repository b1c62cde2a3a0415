// The scalars of a quench and their CP-odd term, from the settings. Options give masses in units of m_H.
#pragma once

#include <ewlat/scenarios/symmetries.hpp>
#include <variant>

#include "common/settings.hpp"

namespace program {

struct ScalarSector {
  ScalarSector(Settings& settings, const ewlat::BosonCouplings& couplings);

  [[nodiscard]] ewlat::BosonContent content() const;
  /// The mean ρ of the doublet that the fermions couple to, in the vacuum.
  [[nodiscard]] double yukawa_rho() const { return yukawa_share * vacuum_rho; }
  /// Couplings to that doublet which give the masses that `yukawa` gives with one doublet.
  [[nodiscard]] ewlat::Yukawa placed(const ewlat::Yukawa& yukawa) const;
  /// What a user cannot read off the options, if anything.
  [[nodiscard]] std::vector<std::string> description(double am_h) const;

  double quench_time;
  std::variant<ewlat::HiggsQuench, ewlat::SingletQuench, ewlat::TwoDoubletQuench> quench;
  ewlat::CpOddCouplings theta;
  ewlat::Precision precision;
  double vacuum_rho;       ///< the model's v²/2
  int yukawa_doublet = 0;  ///< counted from 0
  double yukawa_share = 1;
};

}  // namespace program
