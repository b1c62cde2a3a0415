// The parameters that the file of --start gives defaults to.
#include <ewlat/ext/start_file.hpp>

#include "quench_plan.hpp"

namespace program {

std::vector<std::string> follow_start_file(const std::filesystem::path& file, Parameters& p) {
  const ewlat::Geometry box = ewlat::start_geometry(file);
  p.sites.derive({box[ewlat::axis_x], box[ewlat::axis_y], box[ewlat::axis_z]});
  if (box_of(p) != box)
    p.sites.reject(cat("conflicts with ", *p.start, ", which has sites = ", box.name(), ": leave sites out"));

  const ewlat::StartOrigin origin = ewlat::start_origin(file);
  std::vector<std::string> lines;
  const auto follow = [&]<class T>(Parameters::Key<T>& option, const std::type_identity_t<T>& value) {
    Parameters::Key<T> of_file = option;
    of_file.set(value);
    if (option.derive(value) != value)
      lines.push_back(cat("start: ", option.key, " = ", option.toml(), " replaces its ", of_file.toml()));
  };
  follow(p.start_time, origin.mh_t);
  if (origin.matching.temperature > 0) follow(p.thermal_masses, true);
  const auto is_cp_odd = [](const ewlat::NamedCoupling& one) {
    return one.value != 0 && (one.name.starts_with("delta_") || one.name.starts_with("theta_"));
  };
  if (std::ranges::any_of(origin.couplings, is_cp_odd)) follow(p.theta_zero, origin.matching.theta_zero);
  if (origin.dt && p.preset.source == Option::fallback) follow(p.dt, *origin.dt);
  if (!origin.bosons) {
    lines.emplace_back("start: its file does not give am_h, mh_over_mw and g2, so it takes the couplings of this run");
    return lines;
  }
  follow(p.am_h, origin.bosons->am_h);
  follow(p.mh_over_mw, origin.bosons->mh_over_mw);
  follow(p.g2, origin.bosons->g2);
  follow(p.sin2_theta_w, origin.bosons->sin2_theta_w);

  // The library's couplings are in lattice units, and the options in m_H.
  std::map<std::string, double> left;
  for (const auto& [name, value] : origin.couplings) left[name] = value;
  follow(p.scalars, left.contains("lambda_p") ? "singlet" : left.contains("lambda_1") ? "two-doublets" : "higgs");
  const auto take = [&](const std::string& name, int dimension) {
    const auto found = left.extract(name);
    return found ? parsed<double>(rounded(found.mapped() / std::pow(origin.bosons->am_h, dimension), 15)) : 0;
  };
  using Entry = std::tuple<Parameters::Number*, const char*, int>;
  for (const auto& [option, name, dimension] : std::initializer_list<Entry>{{&p.quench_time, "quench_time", 0},
                                                                            {&p.delta_cp, "delta_cp", 0},
                                                                            {&p.delta_12, "delta_12", 0},
                                                                            {&p.theta_c1, "theta_c1", -1},
                                                                            {&p.theta_c2, "theta_c2", -2},
                                                                            {&p.lambda_p, "lambda_p", 0},
                                                                            {&p.m_singlet, "singlet_mass", 1},
                                                                            {&p.lambda_1, "lambda_1", 0},
                                                                            {&p.lambda_2, "lambda_2", 0},
                                                                            {&p.lambda_3, "lambda_3", 0},
                                                                            {&p.lambda_4, "lambda_4", 0},
                                                                            {&p.tan_beta, "tan_beta", 0},
                                                                            {&p.xi, "xi", 0},
                                                                            {&p.m_charged, "charged_mass", 1},
                                                                            {&p.m11_squared, "m11_squared", 2},
                                                                            {&p.m22_squared, "m22_squared", 2}}) {
    if (left.contains(name)) follow(*option, take(name, dimension));
  }
  for (Parameters::Key<Complex>* option : {&p.lambda_5, &p.lambda_6, &p.lambda_7, &p.m12_squared}) {
    const int dimension = option == &p.m12_squared ? 2 : 0;
    if (left.contains(option->key))
      follow(*option, {take(option->key, dimension), take(option->key + "_imaginary", dimension)});
  }
  for (const auto& [name, value] : left) {
    if (value != 0)
      lines.push_back(cat("start: it was made with ", name, " = ", value, ", which this program does not have"));
  }
  return lines;
}

}  // namespace program
