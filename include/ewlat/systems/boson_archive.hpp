// What a checkpoint holds of any bosons, whether they are prescribed or follow their equations of motion.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/core/archive.hpp>
#include <ewlat/systems/model.hpp>

namespace ewlat::detail {

inline StoredParameters boson_parameters(const Geometry& box, const BosonCouplings& couplings, double dt,
                                         bool prescribed) {
  const BosonCouplings usual;
  return {{"prescribed", prescribed ? 1.0 : 0.0, 0},
          {"sites", {1.0 * box[axis_x], 1.0 * box[axis_y], 1.0 * box[axis_z]}, std::vector{32.0, 32.0, 32.0}},
          {"dt", dt, Leapfrog{}.dt},
          {"am_h", couplings.am_h, usual.am_h},
          {"mh_over_mw", couplings.mh_over_mw, usual.mh_over_mw},
          {"g2", couplings.g2, usual.g2}};
}

/// Only those that are not zero are stored, and then their count. So a coupling that one side lacks is zero there.
inline StoredParameters coupling_parameters(const std::vector<NamedCoupling>& couplings) {
  StoredParameters list;
  for (const auto& [name, value] : couplings) {
    require(is_plain_name(name), "the coupling \"", name, "\" needs a name of letters, digits and underscores");
    const auto same = std::ranges::find(list, "couplings/" + name, &StoredParameter::name);
    if (value == 0) continue;
    same == list.end() ? void(list.emplace_back("couplings/" + name, value, 0)) : same->values.push_back(value);
  }
  list.emplace_back("nonzero_couplings", static_cast<double>(list.size()), 0);
  return list;
}

inline void save_history(ArchiveWriter& file, Index step, const BothForms<double>& n_cs) {
  file.value("step", static_cast<double>(step));
  file.value("bosons/N_cs", n_cs.improved);
  file.value("bosons/N_cs_clover", n_cs.clover);
}

/// The step and N_cs.
inline std::pair<Index, BothForms<double>> load_history(const ArchiveReader& file) {
  return {file.count("step"), {file.value("bosons/N_cs"), file.value("bosons/N_cs_clover")}};
}

/// A field of doubles has the indices (z, y, x, component).
template <class T>
Shape shape_of(const Lattice<T>& field) {
  const Geometry& box = field.geometry();
  return {box[axis_z], box[axis_y], box[axis_x], count_of<double, T>};
}

/// visit(name, field), which saves it under the prefix.
inline auto field_saver(ArchiveWriter& file, std::string prefix) {
  return [&file, prefix = std::move(prefix)](const std::string& name, const auto& field) {
    file.array(prefix + name, shape_of(field), std::as_bytes(field.values()));
  };
}

inline auto field_loader(const ArchiveReader& file, std::string prefix) {
  return [&file, prefix = std::move(prefix)](const std::string& name, auto& field) {
    file.array(prefix + name, shape_of(field), std::as_writable_bytes(field.values()));
  };
}

}  // namespace ewlat::detail
