// Densities for pictures, in an HDF5 file. Link the target ewlat::hdf5.
#pragma once

#include <ewlat/ext/checkpoint.hpp>
#include <ewlat/ext/start_file.hpp>
#include <ewlat/io/files.hpp>
#include <ewlat/io/xdmf.hpp>
#include <ewlat/measure/densities.hpp>
#include <ewlat/measure/photon.hpp>

namespace ewlat {

/// With the fields, and their momenta at the same step, a snapshot is also a file for load_start().
enum class SnapshotOf { densities, densities_and_fields };

namespace detail {

inline constexpr int snapshot_format = 1;

/// Calls write(name, field) for each density of the bosons.
template <System S, class Write>
void for_each_density(const S& system, std::optional<int> doublet, const Write& write) {
  with_view(system, [&](const BosonView& f) {
    for (int a = 0; a < f.doublets(); ++a)
      write(a == 0 ? "rho" : text("rho_", a + 1),
            f.doublet(a).map([](const HiggsMatrix<>& phi) { return norm2(phi); }));
    for (int s = 0; s < FieldsIn<S>::singlets; ++s) write(singlet_name(field_names, s), f.singlet(s).copy());
  });
  write("energy_density", energy_density(system));
  write("topological_charge_density", topological_charge_density(system));
  if (!system.model().bosons.hypercharge()) return;
  const LinkField<double> a = photon_field(system, doublet);
  const std::array c{curl_at_sites(a, axis_x), curl_at_sites(a, axis_y), curl_at_sites(a, axis_z)};
  write("magnetic_field", make_lattice(a.geometry(), [&](Site x) { return std::array{c[0][x], c[1][x], c[2][x]}; }));
}

}  // namespace detail

/// Writes rho, energy_density, topological_charge_density and, with fermions, fermion_number_density, each indexed
/// (z, y, x), and the step, mH_t, N_cs and the couplings. Further scalars add rho_2, rho_3, … and S_1, S_2, …
/// Hypercharge adds the vector magnetic_field, for which `doublet` is as for leading_doublet(). Beside the file goes
/// one with the extension .xdmf, which ParaView and VisIt open. `ranks` is as for save_checkpoint.
template <System S>
void save_snapshot(const std::filesystem::path& path, const S& system, SnapshotOf content = SnapshotOf::densities,
                   const Ranks& ranks = {}, std::optional<int> doublet = {}) {
  std::optional<Lattice<double>> fermions;
  if constexpr (requires { system.fermion_number_density(); }) fermions = system.fermion_number_density();
  std::optional<detail::StartOf<detail::FieldsIn<S>>> start;
  if (content == SnapshotOf::densities_and_fields) start = start_from(system);
  const Ranks& team = detail::ranks_of(system, ranks);
  team.together([&] {
    if (team.rank() != 0) return;
    const StartOrigin origin = detail::origin_of(system);
    detail::Hdf5File file(path, detail::Hdf5File::writing);
    file.write("format_version", detail::snapshot_format);
    file.write("step", static_cast<double>(system.step()));
    detail::write_origin(file, origin);
    std::vector<std::string> scalars;
    std::vector<std::string> vectors;
    const auto write = [&]<class T>(const std::string& name, const Lattice<T>& field) {
      file.write((std::same_as<T, double> ? scalars : vectors).emplace_back(name), detail::shape_in_start(field),
                 H5T_NATIVE_DOUBLE, field.values().data());
    };
    detail::for_each_density(system, doublet, write);
    if (fermions) write("fermion_number_density", *fermions);
    if (start) detail::write_start(file, *start);
    file.commit();
    const std::filesystem::path beside = path.extension() == ".xdmf"
                                             ? std::filesystem::path(path) += ".xdmf"
                                             : std::filesystem::path(path).replace_extension(".xdmf");
    const Geometry box = detail::with_view(system, [](const detail::BosonView& f) { return f.geometry(); });
    replace_file(beside, detail::xdmf_text(path.filename(), box, origin.mh_t, scalars, vectors));
  });
}

}  // namespace ewlat
