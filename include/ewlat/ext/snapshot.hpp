// Densities for pictures, in an HDF5 file. Link the target ewlat::hdf5.
#pragma once

#include <ewlat/ext/checkpoint.hpp>
#include <ewlat/measure/densities.hpp>

namespace ewlat {
namespace detail {

inline constexpr int snapshot_format = 1;

}  // namespace detail

/// Writes rho, energy_density, topological_charge_density and, with fermions, fermion_number_density, each indexed
/// (z, y, x), and the step and mH_t. Further scalars add rho_2, rho_3, … and S_1, S_2, … `ranks` is as for
/// save_checkpoint.
template <System S>
void save_snapshot(const std::filesystem::path& path, const S& system, const Ranks& ranks = {}) {
  std::optional<Lattice<double>> fermions;
  if constexpr (requires { system.fermion_number_density(); }) fermions = system.fermion_number_density();
  const Ranks& team = detail::ranks_of(system, ranks);
  team.together([&] {
    if (team.rank() != 0) return;
    const Geometry& box = system.fields().geometry();
    detail::Hdf5File file(path, detail::Hdf5File::writing);
    const auto write = [&](const std::string& name, const Lattice<double>& field) {
      file.write(name, {box[axis_z], box[axis_y], box[axis_x]}, H5T_NATIVE_DOUBLE, field.values().data());
    };
    file.write("format_version", detail::snapshot_format);
    file.write("step", static_cast<double>(system.step()));
    file.write("mH_t", system.model().bosons.am_h * system.time());
    const auto& fields = system.fields();
    for (int a = 0; a < fields.doublets; ++a) {
      write(a == 0 ? "rho" : detail::text("rho_", a + 1),
            make_lattice(box, [&](Site x) { return norm2(fields.doublet(a)[x]); }));
    }
    for (int s = 0; s < fields.singlets; ++s) write(detail::singlet_name(detail::field_names, s), fields.singlet[s]);
    write("energy_density", energy_density(system));
    write("topological_charge_density", topological_charge_density(system));
    if (fermions) write("fermion_number_density", *fermions);
    file.commit();
  });
}

}  // namespace ewlat
