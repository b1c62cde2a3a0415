// What a checkpoint means by a parameter that it lacks. These are literals, and never follow the defaults of the types:
// a new parameter gets a line here with the behaviour from before it existed, and no line ever changes.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ewlat::detail {

inline std::optional<std::vector<double>> stored_default(const std::string& parameter) {
  static const std::map<std::string, std::vector<double>> frozen{
      {"prescribed", {0}},
      {"sites", {32, 32, 32}},
      {"dt", {0.05}},
      {"am_h", {0.42}},
      {"mh_over_mw", {2}},
      {"g2", {4.0 / 9}},
      {"sin2_theta_w", {0}},
      {"doublets", {1}},
      {"singlets", {0}},
      {"boson_precision", {64}},
      {"leapfrog", {1}},
      {"stepper", {0, 1, 1, 0}},
      {"couplings", {0}},
      {"nonzero_couplings", {0}},
      {"fermion_vacuum", {0}},
      {"back_reaction", {0}},
      {"sampling", {0}},
      {"members", {512}},
      {"draws", {2}},
      {"fermion_seed", {0, 1}},
      {"mirrored_sky", {0}},
      {"staggered", {0}},
      {"precision", {32}},
      {"wilson_r", {1}},
      {"opposite_singlet_wilson", {0}},
      {"improved_dirac", {0}},
      {"filtered_fermion_number", {0}},
      {"colours", {1}},
      {"yukawa_right", std::vector(8, 0.0)},
      {"yukawa_left", std::vector(8, 0.0)},
      {"yukawa_doublets", {1}},
      {"fermion_image", {0}},
      {"fermion_temperature", {0}},
      {"planar", {0}},
  };
  const auto found = frozen.find(parameter.substr(0, parameter.find('/')));
  return found == frozen.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace ewlat::detail
