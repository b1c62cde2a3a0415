#include "scalar_settings.hpp"

#include "common/text.hpp"

namespace program {
namespace {

using namespace ewlat;

/// An option of another model would be ignored in silence.
void refuse_others(const Settings& settings, const std::string& scalars) {
  for (const Option& option : all_options()) {
    const std::string owner = option.group == singlet_group ? "singlet" : "two-doublets";
    const bool special = option.group == singlet_group || option.group == two_doublets_group;
    if (special && owner != scalars && settings.given(option.key))
      settings.reject(option.key, cat("belongs to --scalars ", owner, ", and the scalars here are ", scalars));
  }
}

TwoDoubletQuench read_two_doublets(Settings& settings, const BosonCouplings& couplings, double quench_time) {
  const TwoDoubletQuartics quartics{settings.number("lambda_1"),  settings.number("lambda_2"),
                                    settings.number("lambda_3"),  settings.number("lambda_4"),
                                    settings.complex("lambda_5"), settings.complex("lambda_6"),
                                    settings.complex("lambda_7")};
  if (!settings.given("m11_squared") && !settings.given("m22_squared") && !settings.given("m12_squared")) {
    const TwoDoubletVacuum vacuum{settings.number("tan_beta"), settings.number("xi"),
                                  settings.number("m_charged", 1e-6) * couplings.am_h};
    return {couplings, quartics, vacuum, quench_time};
  }
  for (const char* key : {"tan_beta", "xi", "m_charged"}) {
    if (settings.given(key)) settings.reject(key, "conflicts with the mass terms: give the vacuum, or those");
  }
  const double unit = couplings.am_h * couplings.am_h;
  for (const char* key : {"m11_squared", "m22_squared", "m12_squared"}) settings.suggest(key, "0");
  const TwoDoubletMassTerms masses{unit * settings.number("m11_squared"), unit * settings.number("m22_squared"),
                                   unit * settings.complex("m12_squared")};
  return {couplings, quartics, masses, quench_time};
}

decltype(ScalarSector::quench) read_quench(Settings& settings, const BosonCouplings& couplings, double quench_time) {
  const std::string scalars = settings.word("scalars");
  refuse_others(settings, scalars);
  if (scalars == "higgs") return HiggsQuench(couplings, quench_time);
  if (scalars == "two-doublets") return read_two_doublets(settings, couplings, quench_time);
  if (quench_time > 0)
    settings.reject("quench_time", "has no place here: the singlet quenches, in the time 1/m_singlet");
  return SingletQuench(couplings, {settings.number("lambda_p"), settings.number("m_singlet", 1e-6) * couplings.am_h});
}

}  // namespace

ScalarSector::ScalarSector(Settings& settings, const BosonCouplings& couplings)
    : quench_time(settings.number("quench_time", 0)),
      quench(read_quench(settings, couplings, quench_time)),
      theta{.delta_cp = settings.number("delta_cp")},
      precision(settings.word("boson_precision") == "float" ? Precision::float32 : Precision::float64),
      vacuum_rho(couplings.vacuum_rho()) {
  if (std::holds_alternative<SingletQuench>(quench)) {
    theta.c1 = settings.number("theta_c1") / couplings.am_h;
    theta.c2 = settings.number("theta_c2") / (couplings.am_h * couplings.am_h);
  }
  if (const auto* two = std::get_if<TwoDoubletQuench>(&quench)) {
    theta.delta_12 = settings.number("delta_12");
    yukawa_doublet = static_cast<int>(settings.integer("yukawa_doublet", 1, 2)) - 1;
    const double beta = std::atan(two->spectrum().vacuum.tan_beta);
    yukawa_share =
        std::pow(yukawa_doublet == 0 ? std::cos(beta) : std::sin(beta), 2) * two->spectrum().rho / vacuum_rho;
  }
  [[maybe_unused]] const CpOddTerm checked(couplings, theta);
}

BosonContent ScalarSector::content() const {
  const auto of = [&]<class Q>(const Q& chosen) {
    BosonContent all{Q::Fields::doublets, Q::Fields::singlets, !theta.all_zero(), 0, precision};
    if constexpr (requires { chosen.largest_mass(); }) all.largest_mass = chosen.largest_mass();
    return all;
  };
  return std::visit(of, quench);
}

Yukawa ScalarSector::placed(const Yukawa& yukawa) const {
  if (yukawa.largest() == 0) return yukawa;
  if (yukawa_share < 1e-8) {
    refuse("yukawa_doublet = ", yukawa_doublet + 1,
           " is zero in the vacuum, and can give the fermions no mass: choose the other doublet");
  }
  const Yukawa scaled = 1 / std::sqrt(yukawa_share) * yukawa;
  return yukawa_doublet == 0 ? scaled : Yukawa::of_doublets({0 * yukawa, scaled});
}

std::vector<std::string> ScalarSector::description(double am_h) const {
  const auto* two = std::get_if<TwoDoubletQuench>(&quench);
  if (two == nullptr) return {};
  const auto& [vacuum, rho, depth, neutral] = two->spectrum();
  return {cat("vacuum: tan_beta = ", rounded(vacuum.tan_beta), ", xi = ", rounded(vacuum.xi), ", and m_W is ",
              rounded(std::sqrt(rho / vacuum_rho)), " times that of mh_over_mw"),
          cat("masses in m_H: neutral ", rounded(neutral[0] / am_h), ", ", rounded(neutral[1] / am_h), " and ",
              rounded(neutral[2] / am_h), "; charged ", rounded(vacuum.charged_mass / am_h))};
}

}  // namespace program
