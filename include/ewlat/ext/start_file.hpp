// A start in an HDF5 file. Link the target ewlat::hdf5.
//
// The datasets Phi and Pi have the shape (z, y, x, 4). The others may be absent: U_x, U_y and U_z with 4 components,
// E_x, E_y and E_z with 3, further doublets Phi_2 and Pi_2, singlets S_1 and S_dot_1, hypercharge's B_x and B_dot_x
// and so on, and the numbers fermion_vacuum, fermion_ground_state, am_h, mh_over_mw, g2, sin2_theta_w, couplings/NAME,
// dt, mH_t, N_cs, N_cs_clover, theta_zero, bath/temperature, bath/dt, and bath/fermions_1 and so on.
#pragma once

#include <cctype>
#include <ewlat/bosons/start.hpp>
#include <ewlat/core/ranks.hpp>
#include <ewlat/ext/foreign_array.hpp>
#include <set>

namespace ewlat {
namespace detail {

/// (z, y, x), and the components if there are several.
template <class T>
Shape shape_in_start(const Lattice<T>& field) {
  const Geometry& box = field.geometry();
  Shape shape{box[axis_z], box[axis_y], box[axis_x], count_of<double, T>};
  if (shape.back() == 1) shape.pop_back();
  return shape;
}

inline void write_origin(Hdf5File& file, const StartOrigin& origin) {
  std::vector<NamedCoupling> numbers{
      {"mH_t", origin.mh_t}, {"N_cs", origin.chern_simons}, {"N_cs_clover", origin.chern_simons_clover}};
  const auto& [theta_zero, temperature, fermion_masses, bath_dt] = origin.matching;
  numbers.push_back({"theta_zero", theta_zero});
  if (temperature > 0) numbers.insert(numbers.end(), {{"bath/temperature", temperature}, {"bath/dt", bath_dt}});
  for (std::size_t i = 0; i < fermion_masses.size(); ++i)
    numbers.push_back({text("bath/fermions_", i + 1), fermion_masses[i]});
  if (origin.dt) numbers.push_back({"dt", *origin.dt});
  if (const auto& bosons = origin.bosons)
    numbers.insert(numbers.end(), {{"am_h", bosons->am_h},
                                   {"mh_over_mw", bosons->mh_over_mw},
                                   {"g2", bosons->g2},
                                   {"sin2_theta_w", bosons->sin2_theta_w}});
  for (const auto& [name, value] : origin.couplings) {
    require_plain_name("coupling", name);
    numbers.push_back({"couplings/" + name, value});
  }
  for (const auto& [name, value] : numbers) {
    if (!file.has(name)) file.write(name, value);  // two terms may declare the same
  }
}

/// Adds those of the start's datasets that the file does not have yet.
template <int D, int S>
void write_start(Hdf5File& file, const ScalarStart<D, S>& start) {
  const auto write = [&](const std::string& name, const auto& field) {
    if (!file.has(name)) file.write(name, shape_in_start(field), H5T_NATIVE_DOUBLE, field.values().data());
  };
  for_each_lattice_of_start(write, start);
  if (start.fermion_vacuum != 0) file.write("fermion_vacuum", start.fermion_vacuum);
  if (start.fermion_ground_state) file.write("fermion_ground_state", 1);
}

/// Each refusal names the file, the dataset and the cure.
class StartReader {
 public:
  explicit StartReader(const std::filesystem::path& path) : file_(path, Hdf5File::reading), names_(paths_in(file_)) {
    if (has("Phi") && has("Pi")) return;
    if (has("bosons")) reject("it is a checkpoint. Resume its run, or start from a snapshot that has the fields");
    if (has("rho")) reject("it is a snapshot without the fields. Write one with --snapshot-fields");
    reject("it has no dataset ", has("Phi") ? "Pi" : "Phi", ". A start needs Phi and Pi, spelt so and outside any ",
           "group, and this file has ", names_.empty() ? "nothing" : listed(names_).substr(0, 300));
  }

  [[nodiscard]] bool has(const std::string& name) const { return std::ranges::count(names_, name) > 0; }

  [[nodiscard]] Geometry geometry() const {
    const Shape shape = shape_of("Phi");
    if (shape.size() != 4 || shape[3] != 4)
      reject("Phi has the shape ", words(shape), ", and needs (z, y, x, 4), with the four real components last");
    try {
      return {shape[2], shape[1], shape[0]};
    } catch (const InvalidInput& error) {
      reject("Phi has the shape ", words(shape), ", and ", error.what());
    }
  }

  /// Whether the file has a field on the links. It must have all three directions or none.
  [[nodiscard]] bool has_links(const std::string& stem) const {
    const auto count = std::ranges::count_if(axes, [&](Axis j) { return has(link_name(stem, j)); });
    for (const Axis j : axes) {
      if (count > 0 && !has(link_name(stem, j)))
        reject("it has no dataset ", link_name(stem, j), ". Give ", stem, " for all three directions, or for none");
    }
    return count > 0;
  }

  /// Refuses a dataset that looks like a field and is none of these, since it would be ignored in silence.
  void refuse_others(const std::set<std::string>& known) const {
    for (const std::string& path : names_) {
      const std::string name = path.substr(path.rfind('/') + 1);
      std::string letters;
      for (const unsigned char c : name) {
        if (std::isalpha(c) != 0) letters += static_cast<char>(std::tolower(c));
      }
      static const std::set<std::string> stems{"phi", "pi", "s",  "sdot", "u",  "ux", "uy",    "uz",    "e",
                                               "ex",  "ey", "ez", "bx",   "by", "bz", "bdotx", "bdoty", "bdotz"};
      const std::size_t rank = ForeignArray(file_, path).is_array() ? file_.shape(path).size() : 3;
      if (path == "magnetic_field") continue;  // of a snapshot
      if ((known.contains(name) && has(name)) || rank < (stems.contains(letters) ? 3U : 4U)) continue;
      if (path != name)
        reject("the dataset ", path.substr(0, 80), " lies in a group: move it to the top level, or remove it");
      reject("the dataset ", name.substr(0, 40), " is no field of this theory, which has ", listed(known),
             ". Rename it or remove it, or choose the scalars that it belongs to");
    }
  }

  template <class T>
  void read(const std::string& name, Lattice<T>& field) const {
    const Shape expected = shape_in_start(field);
    Shape shape = shape_of(name);
    if (expected.size() == 3 && shape.size() == 4 && shape[3] == 1) shape.pop_back();
    if (shape != expected)
      reject(name, " has the shape ", words(shape), ", and beside this Phi it needs ", words(expected));
    const std::span numbers(reinterpret_cast<double*>(field.values().data()),
                            field.values().size() * count_of<double, T>);
    read_whole(name, numbers.data());
    const auto bad = std::ranges::find_if(numbers, [](double value) { return !std::isfinite(value); });
    if (bad == numbers.end()) return;
    const Site x = field.geometry().site((bad - numbers.begin()) / static_cast<Index>(count_of<double, T>));
    reject(name, " is not finite: it has ", *bad, " at (z, y, x) = ", words({x[axis_z], x[axis_y], x[axis_x]}),
           ". Replace each NaN and infinity by a number");
  }

  [[nodiscard]] double number(const std::string& name) const {
    if (const Shape shape = shape_of(name); !shape.empty() && shape != Shape{1}) reject(name, " must be one number");
    double value = 0;
    read_whole(name, &value);
    if (!std::isfinite(value)) reject(name, " is not finite");
    return value;
  }

  [[nodiscard]] StartOrigin origin() const {
    const auto or_zero = [&](const char* name) { return has(name) ? number(name) : 0; };
    StartOrigin found{
        .mh_t = or_zero("mH_t"), .chern_simons = or_zero("N_cs"), .chern_simons_clover = or_zero("N_cs_clover")};
    if (found.mh_t < 0) reject("mH_t is negative");
    found.matching = {or_zero("theta_zero"), or_zero("bath/temperature"), {}, or_zero("bath/dt")};
    for (int i = 1; has(text("bath/fermions_", i)); ++i)
      found.matching.fermion_masses.push_back(number(text("bath/fermions_", i)));
    if (has("dt")) found.dt = number("dt");
    if (has("am_h") && has("mh_over_mw") && has("g2"))
      found.bosons = {number("am_h"), number("mh_over_mw"), number("g2"), or_zero("sin2_theta_w")};
    for (const std::string& name : names_) {
      if (name.starts_with("couplings/")) found.couplings.push_back({name.substr(name.find('/') + 1), number(name)});
    }
    return found;
  }

  template <class... Parts>
  [[noreturn]] void reject(const Parts&... why) const {
    refuse(file_.path().string(), " is no valid start: ", why...);
  }

 private:
  static std::string listed(const auto& items) {
    std::string list;
    for (const auto& item : items) list += text(list.empty() ? "" : ", ", item);
    return list;
  }
  static std::string words(const Shape& shape) { return text('(', listed(shape), ')'); }

  [[nodiscard]] Shape shape_of(const std::string& name) const {
    if (const std::string fault = ForeignArray(file_, name).fault(); !fault.empty()) reject(name, ' ', fault);
    return file_.shape(name);
  }

  void read_whole(const std::string& name, double* numbers) const {
    const ForeignArray array(file_, name);
    if (const std::string gap = array.gap(); !gap.empty()) reject(name, ' ', gap);
    array.read(numbers);
  }

  Hdf5File file_;
  std::vector<std::string> names_;
};

}  // namespace detail

/// The box of the start in a file, and where it comes from. They read none of the fields.
inline Geometry start_geometry(const std::filesystem::path& path) { return detail::StartReader(path).geometry(); }
inline StartOrigin start_origin(const std::filesystem::path& path) { return detail::StartReader(path).origin(); }

/// Takes any real numbers, of any precision, byte order and compression. Scalars that the file lacks are zero. Throws
/// InvalidInput.
template <int Doublets = 1, int Singlets = 0>
ScalarStart<Doublets, Singlets> load_start(const std::filesystem::path& path) {
  using namespace detail;
  const StartReader file(path);
  const Geometry box = file.geometry();
  const bool has_u = file.has_links(field_names.link);
  const bool has_e = file.has_links(momentum_names.link);
  const bool has_b = file.has_links(field_names.hyper);
  const bool has_b_dot = file.has_links(momentum_names.hyper);
  const int numbers =
      8 * Doublets + 2 * Singlets + (has_u ? 12 : 0) + (has_e ? 9 : 0) + (has_b ? 3 : 0) + (has_b_dot ? 3 : 0);
  require_memory("the start in " + path.string(), static_cast<double>(box.volume()) * numbers * sizeof(double));

  ScalarStart<Doublets, Singlets> start{HiggsField<>(box), HiggsField<>(box)};
  if (has_u) start.u.emplace(box);
  if (has_e) start.e.emplace(box);
  if (has_b) start.b.emplace(box);
  if (has_b_dot) start.b_dot.emplace(box);
  std::set<std::string> known;
  for (const Axis j : axes) {
    for (const FieldNames& names : {field_names, momentum_names})
      known.insert({link_name(names.link, j), link_name(names.hyper, j)});
  }
  for_each_lattice_of_start([&](const std::string& name, const auto& /*field*/) { known.insert(name); }, start);
  file.refuse_others(known);
  for_each_lattice_of_start(
      [&](const std::string& name, auto& field) {
        if (file.has(name)) file.read(name, field);
      },
      start);
  start.origin = file.origin();
  if (file.has("fermion_vacuum")) start.fermion_vacuum = file.number("fermion_vacuum");
  start.fermion_ground_state = file.has("fermion_ground_state") && file.number("fermion_ground_state") != 0;
  try {
    check(start);
  } catch (const InvalidInput& error) {
    file.reject(error.what());
  }
  return start;
}

/// The file appears whole or not at all. With several ranks, all must call it, and rank 0 writes.
template <int Doublets, int Singlets>
void save_start(const std::filesystem::path& path, const ScalarStart<Doublets, Singlets>& start,
                const Ranks& ranks = {}) {
  ranks.together([&] {
    if (ranks.rank() != 0) return;
    detail::check(start);
    detail::Hdf5File file(path, detail::Hdf5File::writing);
    detail::write_origin(file, start.origin);
    detail::write_start(file, start);
    file.commit();
  });
}

}  // namespace ewlat
