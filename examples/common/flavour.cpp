// The Yukawa couplings: from --yukawa, or from masses and angles, or from matrices.
#include <ewlat/scenarios/flavour.hpp>

#include "plan.hpp"

namespace program {
namespace {

using namespace ewlat;

constexpr Index most_families = 3;

ComplexMatrix matrix_of(const Parameters::Key<Matrix>& rows, Index largest = most_families) {
  const Index size = std::ssize(*rows);
  if (size > largest) rows.reject(cat("is too large: the programs take up to ", most_families, " families"));
  ComplexMatrix matrix(size, size);
  for (Index a = 0; a < size; ++a) {
    if (std::ssize((*rows)[a]) != size) rows.reject("is not a square matrix");
    for (Index b = 0; b < size; ++b) matrix(a, b) = (*rows)[a][b];
  }
  return matrix;
}

/// The given masses and angles, with `spectrum` for the rest.
FlavourSpectrum spectrum_of(Parameters& p, FlavourSpectrum spectrum) {
  std::size_t families = spectrum.up.size();
  const auto masses = [&](Parameters::Numbers& option, std::vector<double>& list) {
    if (list.empty() && !option.is_given()) return;
    list = option.derive(list);
    if (list.size() > most_families)
      option.reject(cat("is too long: the programs take up to ", most_families, " families"));
    if (families > 0 && list.size() != families)
      option.reject(cat("must have ", families, " masses, as the others do"));
    if (*std::ranges::min_element(list) < 0) option.reject("has a negative mass");
    families = list.size();
  };
  const auto mixing = [&](Parameters::Numbers& option, Parameters::Number& phase, MixingAngles& angles,
                          const Parameters::Numbers& mixed) {
    const std::vector<double> theta = option.derive({angles.theta12, angles.theta13, angles.theta23});
    if (theta.size() != 3) option.reject("must be three angles: theta12, theta13, theta23");
    if (mixed->empty() && theta != std::vector<double>(3)) option.reject("mixes nothing without " + mixed.key);
    angles = {theta[0], theta[1], theta[2], phase.derive(angles.phase)};
  };
  masses(p.masses_up, spectrum.up);
  masses(p.masses_down, spectrum.down);
  masses(p.masses_electron, spectrum.electron);
  masses(p.masses_neutrino, spectrum.neutrino);
  if (families == 0) {
    Parameters::exclude(p.starting_with({"ckm_", "pmns_"}),
                        "needs masses: give --flavour standard-model, or masses_up and the like");
    p.flavour.reject("needs masses or matrices, such as masses_up or g_up");
  }
  mixing(p.ckm_angles, p.ckm_phase, spectrum.ckm, p.masses_down);
  mixing(p.pmns_angles, p.pmns_phase, spectrum.pmns, p.masses_neutrino);
  return spectrum;
}

/// With the same Wilson sign the programs take G^ν positive, from this family on. The library's is negative.
Yukawa with_neutrino_sign(const Parameters& p, const Yukawa& y, Index first_family) {
  std::vector<double> phases(y.right().cols());
  if (*p.singlet_wilson == "same")
    std::fill(phases.begin() + y.families() + first_family, phases.end(), std::numbers::pi);
  return y.rephased(std::vector<double>(phases.size()), phases);
}

/// For one colour.
Yukawa generations_of(Parameters& p) {
  const auto given = [&](std::initializer_list<const char*> prefixes) {
    return std::ranges::any_of(p.starting_with(prefixes), &Option::is_given);
  };
  const auto only = [&](const std::string& way, std::initializer_list<const char*> others) {
    const std::string complaint = cat("conflicts with ", way, ": give the couplings in one way only");
    Parameters::exclude(p.starting_with(others), complaint);
    if (*p.yukawa != 0 && *p.flavour != "uniform") p.yukawa.reject(complaint);
  };
  if (p.flavour.derive(given({"y_", "g_", "masses_", "ckm_", "pmns_"}) ? "custom" : "uniform") == "uniform") {
    only("flavour = uniform", {"y_", "g_", "masses_", "ckm_", "pmns_"});
    p.families.derive(1);
    return Yukawa(*p.yukawa, p.families.within(1, most_families));
  }
  const bool measured = *p.flavour == "standard-model";
  if (measured || !given({"y_", "g_"})) {
    only(measured ? "flavour = standard-model" : "the masses", {"y_", "g_"});
    return with_neutrino_sign(p, yukawa_from(spectrum_of(p, measured ? standard_model_spectrum() : FlavourSpectrum{})),
                              0);
  }
  if (given({"y_"})) {
    only("y_right and y_left", {"g_", "masses_", "ckm_", "pmns_"});
    if (p.y_right.is_given() != p.y_left.is_given())
      (p.y_right.is_given() ? p.y_right : p.y_left).reject("needs its partner: give both y_right and y_left");
    return {matrix_of(p.y_right, 2 * most_families), matrix_of(p.y_left, 2 * most_families)};
  }
  only("the matrices G", {"masses_", "ckm_", "pmns_"});
  return yukawa_from(FlavourMatrices{matrix_of(p.g_up), matrix_of(p.g_down), matrix_of(p.g_electron),
                                     matrix_of(p.g_neutrino), matrix_of(p.g_up_hat), matrix_of(p.g_down_hat),
                                     matrix_of(p.g_electron_hat), matrix_of(p.g_neutrino_hat)});
}

}  // namespace

Yukawa yukawa_of(Parameters& p) {
  Yukawa y = generations_of(p);
  if (p.families.derive(y.families()) != y.families())
    p.families.reject(cat("conflicts with the couplings, which are for ", y.families()));
  if (*p.colours == 1) return y;
  if (*p.colours != 3) p.colours.reject("must be 1 or 3");
  return y.left_equals_right() ? with_three_colours(y) : with_neutrino_sign(p, with_three_colours(y), y.families());
}

}  // namespace program
