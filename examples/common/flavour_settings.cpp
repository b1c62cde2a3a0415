#include "flavour_settings.hpp"

#include <ewlat/scenarios/flavour.hpp>

#include "text.hpp"

namespace program {
namespace {

using namespace ewlat;

constexpr Index most_families = 3;

/// A given key that starts with one of the prefixes, or nothing.
std::string first_given(const Settings& settings, std::initializer_list<const char*> prefixes) {
  for (const Option& option : all_options()) {
    for (const char* prefix : prefixes) {
      if (option.key.starts_with(prefix) && settings.given(option.key)) return option.key;
    }
  }
  return {};
}

std::string as_list(const std::vector<double>& values) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const double value : values) items.push_back(exact(value));
  return join(items, ",");
}

ComplexMatrix read_matrix(Settings& settings, const std::string& key, Index largest) {
  if (!settings.given(key)) return {};
  const auto rows = settings.matrix(key);
  if (std::ssize(rows) > largest)
    settings.reject(key, cat("is too large: the programs take up to ", most_families, " families"));
  ComplexMatrix matrix(rows.size(), rows.size());
  for (Index a = 0; a < matrix.rows(); ++a) {
    for (Index b = 0; b < matrix.cols(); ++b) matrix(a, b) = rows[a][b];
  }
  return matrix;
}

/// The given masses and angles, with `spectrum` for the rest.
Yukawa from_spectrum(Settings& settings, FlavourSpectrum spectrum, SingletWilson sign) {
  std::size_t families = spectrum.up.size();
  const auto masses = [&](const std::string& key, std::vector<double>& list) {
    if (list.empty() && !settings.given(key)) return;
    settings.suggest(key, as_list(list));
    list = settings.numbers(key);
    if (list.size() > most_families)
      settings.reject(key, cat("is too long: the programs take up to ", most_families, " families"));
    if (families > 0 && list.size() != families)
      settings.reject(key, cat("must have ", families, " masses, as the others do"));
    if (*std::ranges::min_element(list) < 0) settings.reject(key, "has a negative mass");
    families = list.size();
  };
  const auto mixing = [&](const std::string& name, MixingAngles& angles, bool has_masses,
                          const std::string& masses_key) {
    settings.suggest(name + "_angles", as_list({angles.theta12, angles.theta13, angles.theta23}));
    settings.suggest(name + "_phase", exact(angles.phase));
    const auto theta = settings.numbers(name + "_angles");
    if (theta.size() != 3) settings.reject(name + "_angles", "must be three angles: theta12, theta13, theta23");
    angles = {theta[0], theta[1], theta[2], settings.number(name + "_phase")};
    if (!has_masses && theta != std::vector<double>(3))
      settings.reject(name + "_angles", "mixes nothing without " + masses_key);
  };
  masses("masses_up", spectrum.up);
  masses("masses_down", spectrum.down);
  masses("masses_electron", spectrum.electron);
  masses("masses_neutrino", spectrum.neutrino);
  if (families == 0) {
    settings.reject(first_given(settings, {"ckm_", "pmns_"}),
                    "needs masses: give --flavour standard-model, or masses_up and the like");
  }
  mixing("ckm", spectrum.ckm, !spectrum.down.empty(), "masses_down");
  mixing("pmns", spectrum.pmns, !spectrum.neutrino.empty(), "masses_neutrino");
  return yukawa_from(spectrum, sign);
}

Yukawa from_flavour_matrices(Settings& settings) {
  const auto g = [&](const std::string& name) { return read_matrix(settings, "g_" + name, most_families); };
  return yukawa_from(FlavourMatrices{g("up"), g("down"), g("electron"), g("neutrino"), g("up_hat"), g("down_hat"),
                                     g("electron_hat"), g("neutrino_hat")});
}

Yukawa from_whole_matrices(Settings& settings, const std::string& given) {
  if (!settings.given("y_right") || !settings.given("y_left"))
    settings.reject(given, "needs its partner: give both y_right and y_left");
  return {read_matrix(settings, "y_right", 2 * most_families), read_matrix(settings, "y_left", 2 * most_families)};
}

/// For one colour.
Yukawa read_yukawa(Settings& settings, SingletWilson sign) {
  const std::string spectrum = first_given(settings, {"masses_", "ckm_", "pmns_"});
  const std::string matrices = first_given(settings, {"g_"});
  const std::string whole = first_given(settings, {"y_"});
  const std::string any = !whole.empty() ? whole : !matrices.empty() ? matrices : spectrum;
  settings.suggest("flavour", any.empty() ? "uniform" : "custom");
  const std::string flavour = settings.word("flavour");
  const double y = settings.number("yukawa");

  if (flavour == "uniform") {
    if (!any.empty()) settings.reject(any, "has no meaning with flavour = uniform: use standard-model or custom");
    settings.suggest("families", "1");
    return Yukawa(y, settings.integer("families", 1, most_families));
  }
  const bool measured = flavour == "standard-model";
  const auto exclude = [&](const std::string& key, const std::string& other) {
    if (!key.empty() && !other.empty())
      settings.reject(key, "conflicts with " + other + ": give the couplings in one way only");
  };
  exclude(y != 0 ? "yukawa" : "", measured ? "flavour = standard-model" : any);
  exclude(whole, matrices);
  exclude(whole.empty() ? matrices : whole, measured ? "flavour = standard-model" : spectrum);
  if (!measured && any.empty()) settings.reject("flavour", "needs masses or matrices, such as masses_up or g_up");

  Yukawa yukawa = !whole.empty() ? from_whole_matrices(settings, whole)
                  : !matrices.empty()
                      ? from_flavour_matrices(settings)
                      : from_spectrum(settings, measured ? standard_model_spectrum() : FlavourSpectrum{}, sign);
  settings.suggest("families", std::to_string(yukawa.families()));
  if (settings.integer("families", 1, most_families) != yukawa.families()) {
    settings.reject("families", cat("conflicts with the couplings, which are for ", yukawa.families()));
  }
  return yukawa;
}

}  // namespace

FermionCouplings read_fermions(Settings& settings) {
  const double r = settings.number("wilson_r", 0);
  const auto sign = settings.word("singlet_wilson") == "same" ? SingletWilson::same : SingletWilson::opposite;
  const Yukawa yukawa = read_yukawa(settings, sign);
  const Index colours = settings.integer("colours", 1, 3);
  if (colours == 2) settings.reject("colours", "must be 1 or 3");
  return {r, colours == 3 ? with_three_colours(yukawa, sign) : yukawa, sign};
}

}  // namespace program
