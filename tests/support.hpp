// Seeded random fields, small cases, and comparisons, for all the tests.
#pragma once

#include <Eigen/SVD>
#include <boost/test/unit_test.hpp>
#include <ewlat/ewlat.hpp>
#include <filesystem>
#include <map>
#include <mutex>
#include <numbers>
#include <random>
#include <set>
#include <sstream>
#include <thread>

namespace support {

using namespace ewlat;

using Svd = Eigen::JacobiSVD<ComplexMatrix, Eigen::NoQRPreconditioner>;

inline const std::filesystem::path data_folder = EWLAT_TEST_DATA;
inline constexpr double pi = std::numbers::pi;

inline Resources in_double() { return {.precision = Precision::float64}; }

/// With the paper's Wilson term, and no counterterm.
inline Model as_in_paper(Model model, double wilson_r = paper_preset.wilson_r) {
  model = with_preset(std::move(model), paper_preset);
  model.fermions.wilson_r = wilson_r;
  return model;
}
inline Model without_counterterm(Model model) {
  model.fermions.counterterm = false;
  return model;
}

inline Model every_step(Model model) {
  model.n_cs_every = 1;
  return model;
}
inline Model with_filter(Model model) {
  model.fermions.fermion_number = FermionCount::filtered;
  return model;
}
inline Model with_plain_dirac(Model model) {
  model.fermions.dirac = DiracStencil::plain;
  return model;
}
/// With tan²θ_W = 0.3.
inline Model with_hypercharge(Model model) {
  model.bosons.sin2_theta_w = 0.3 / 1.3;
  return model;
}
/// One family with a heavy quark.
inline Model top_model() {
  return {.fermions = {.yukawa = {Eigen::Vector2cd(1, 0.2).asDiagonal(), Eigen::Vector2cd(0.1, 0).asDiagonal()}}};
}

/// Sizes that are odd, smaller than a halo, not multiples of the SIMD width, padded, or wider than a strip or a tile.
inline std::vector<Geometry> awkward_boxes() { return {{2, 2, 2}, {3, 5, 7}, {16, 2, 3}, {2, 23, 3}, {3, 2, 19}}; }

/// The numbers of a value that consists of doubles.
template <class T>
std::span<double> numbers_of(T& value) {
  return {reinterpret_cast<double*>(&value), detail::count_of<double, T>};
}

template <class T>
double distance(T a, T b) {
  double sum = 0;
  for (std::size_t i = 0; i < numbers_of(a).size(); ++i) sum += std::pow(numbers_of(a)[i] - numbers_of(b)[i], 2);
  return std::sqrt(sum);
}
template <class T>
double distance(const Lattice<T>& a, const Lattice<T>& b) {
  return detail::largest_over_sites(a.geometry(), [&](Site x) { return distance(a[x], b[x]); });
}
template <class T>
double distance(const LinkField<T>& a, const LinkField<T>& b) {
  return distance(a[axis_x], b[axis_x]) + distance(a[axis_y], b[axis_y]) + distance(a[axis_z], b[axis_z]);
}

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) { return std::uniform_real_distribution(low, high)(engine_); }
  int integer(int low, int high) { return std::uniform_int_distribution(low, high)(engine_); }

  template <class T>
  T value(double size = 1) {
    T result{};
    for (double& number : numbers_of(result)) number = uniform(-size, size);
    return result;
  }
  template <class T>
  Lattice<T> field(const Geometry& box, double size = 1) {
    Lattice<T> result(box);
    for (T& entry : result.values()) entry = value<T>(size);
    return result;
  }
  Lattice<SU2Link<>> rotations(const Geometry& box, double size = 2) {
    const auto angles = field<SU2Algebra<>>(box, size);
    return make_lattice(box, [&](Site x) { return exponential(angles[x]); });
  }
  BosonFields<> bosons(const Geometry& box, double roughness = 2) {
    BosonFields<> f(box);
    for (const Axis j : axes) f.u[j] = rotations(box, roughness);
    f.phi = field<HiggsMatrix<>>(box);
    return f;
  }
  ComplexMatrix matrix(Index size, bool real = false) {
    ComplexMatrix m(size, size);
    for (auto& entry : m.reshaped()) entry = {uniform(-0.3, 0.3), real ? 0 : uniform(-0.3, 0.3)};
    return m;
  }
  Yukawa yukawa(Index families, bool real = false) { return {matrix(2 * families, real), matrix(2 * families, real)}; }

 private:
  std::mt19937_64 engine_;
};

template <FieldContent Fields>
Fields gauge_transformed(Fields f, const Lattice<SU2Link<>>& g) {
  for_each_site(f.geometry(), [&](Site x) {
    for (int a = 0; a < Fields::doublets; ++a) f.doublet(a)[x] = g[x] * f.doublet(a)[x];
    for (const Axis j : axes) f.u[j][x] = g[x] * f.u[j][x] * adjoint(g[x + j]);
  });
  return f;
}

template <int D, int S>
ScalarStart<D, S> gauge_transformed(ScalarStart<D, S> start, const Lattice<SU2Link<>>& g) {
  if (!start.u) start.u.emplace(g.geometry(), SU2Link<>::identity());
  for_each_site(g.geometry(), [&](Site x) {
    for (int a = 0; a < D; ++a) {
      for (auto* field : {&start.phi[a], &start.pi[a]}) (*field)[x] = g[x] * (*field)[x];
    }
    for (const Axis j : axes) {
      (*start.u)[j][x] = g[x] * (*start.u)[j][x] * adjoint(g[x + j]);
      if (start.e) (*start.e)[j][x] = rotate(g[x], (*start.e)[j][x]);
    }
  });
  return start;
}

/// That of hypercharge.
inline HiggsStart gauge_transformed(HiggsStart start, const Lattice<double>& alpha) {
  for_each_site(alpha.geometry(), [&](Site x) {
    for (auto* field : {&start.phi.front(), &start.pi.front()})
      (*field)[x] = (*field)[x] * exponential(SU2Algebra<>{0, 0, -alpha[x] / 2});
    for (const Axis j : axes) (*start.b)[j][x] += alpha[x] - alpha[x + j];
  });
  return start;
}

/// df/dx at 0.
template <class Function>
double gradient(const Function& f) {
  constexpr double step = 1e-5;
  return (f(step) - f(-step)) / (2 * step);
}

/// Move Φ(x) or U_j(x) as a drift with this Π or E would in a time `by`.
inline auto higgs_nudge(Site x, HiggsMatrix<> direction, int doublet = 0) {
  return [=](auto f, double by) {
    f.doublet(doublet)[x] += by * direction;
    return f;
  };
}
inline auto link_nudge(Site x, Axis j, SU2Algebra<> direction) {
  return [=](auto f, double by) {
    f.u[j][x] = exponential(by / 2 * direction) * f.u[j][x];
    return f;
  };
}

/// The start of the coupled reference tables. It has no symmetry.
inline HiggsStart reference_start(const Geometry& box = {4, 3, 5}) {
  const auto field = [&](const auto& formula) {
    return make_lattice(box, [&](Site s) -> HiggsMatrix<> {
      const auto angle = [&](Axis j) { return 2 * pi * s[j] / box[j]; };
      return formula(angle(axis_x), angle(axis_y), angle(axis_z));
    });
  };
  using std::cos;
  using std::sin;
  return {field([](double x, double y, double z) {
            return HiggsMatrix<>{0.6 + 0.4 * cos(x + y), sin(x), sin(y + 1), sin(z + 2)};
          }),
          field([](double x, double y, double z) {
            return HiggsMatrix<>{0.5 * sin(z), cos(y + z), cos(x + 1), sin(x - y + 2)};
          })};
}

/// Its Φ at rest, among links other than 1.
inline HiggsStart linked_start() {
  const Geometry box{4, 3, 5};
  HiggsStart start{reference_start(box).phi[0], HiggsField<>(box)};
  start.u.emplace(box);
  for_each_site(box, [&](Site s) {
    const auto [x, y, z] = std::array{2 * pi * s[axis_x] / 4, 2 * pi * s[axis_y] / 3, 2 * pi * s[axis_z] / 5};
    for (const Axis j : axes) {
      const double n = j;
      (*start.u)[j][s] = exponential(0.3 * SU2Algebra<>{std::sin(y + n), std::cos(z + x + 2 * n), std::sin(x - y + n)});
    }
  });
  return start;
}

/// One quick transition.
inline HandmadeSphaleron short_sphaleron(const Geometry& box, const Model& model = {}) {
  return {box, model, {.transitions = 1, .duration = 4.2}};
}

/// Checks that each ensemble, with both integrators, has the exact N_f after these steps, within errors that are below
/// the bound beside it. It gives the exact N_f.
template <Background B>
double check_against_exact(const B& background, Index steps,
                           const std::vector<std::pair<Ensemble, double>>& ensembles) {
  const auto end_of = [&](const Ensemble& ensemble, const Integrator& integrator) {
    DrivenSystem system{background, ensemble, integrator};
    system.advance(steps);
    return std::pair(system.fermion_number(), system.fermion_number_error());
  };
  const double exact = end_of(Exact{}, Leapfrog{}).first;
  for (const Integrator& integrator : {Integrator{Leapfrog{}}, Integrator{StaggeredTime{}}}) {
    for (const auto& [ensemble, largest_error] : ensembles) {
      const auto [value, error] = end_of(ensemble, integrator);
      BOOST_TEST(std::abs(value - exact) < 4 * error);
      BOOST_TEST(error < largest_error);
    }
  }
  return exact;
}

/// Columns by name.
using Table = std::map<std::string, std::vector<double>>;

inline Table read_table(std::istream&& in) {
  Table table;
  std::vector<std::string> names;
  for (std::string line; std::getline(in, line);) {
    const bool header = names.empty();
    std::istringstream cells(line);
    std::size_t column = 0;
    for (std::string cell; std::getline(cells, cell, ',');) {
      header ? names.push_back(cell) : table[names.at(column++)].push_back(std::stod(cell));
    }
  }
  return table;
}

/// All the observables that a system has, and then `own`, as CSV.
template <System S>
std::string csv_of(S& system, const Schedule& schedule, auto... own) {
  std::ostringstream out;
  const auto run = [&](auto... more) {
    evolve(system, schedule,
           CsvTable{out, Higgs2{}, ChernSimons{}, ChernSimonsClover{}, Winding{}, SmoothWinding{}, FermionNumber{},
                    FermionNumberError{}, FermionEnergy{}, more..., own...});
  };
  if constexpr (Observable<BosonEnergy, S>) {
    run(BosonEnergy{}, GaussResidue{});
  } else {
    run();
  }
  return out.str();
}

template <System S>
Table table_of(S system, const Schedule& schedule, auto... own) {
  return read_table(std::istringstream(csv_of(system, schedule, own...)));
}

/// The largest |a − factor·b|. It is NaN if any value is, or if there is nothing to compare.
inline double gap(const std::vector<double>& a, const std::vector<double>& b, double factor = 1) {
  double largest = a.size() == b.size() && !a.empty() ? 0 : std::nan("");
  for (std::size_t i = 0; i < a.size() && !std::isnan(largest); ++i) {
    const double difference = std::abs(a[i] - factor * b[i]);
    if (!(difference <= largest)) largest = difference;
  }
  return largest;
}
inline double largest(const std::vector<double>& a) { return gap(a, a, 0); }

/// Whether `action` throws an Error that mentions `words`.
template <class Error = InvalidInput, class Action>
boost::test_tools::assertion_result refuses(const std::string& words, const Action& action) {
  boost::test_tools::assertion_result result(false);
  try {
    action();
    result.message() << "nothing was thrown";
  } catch (const Error& error) {
    result = std::string(error.what()).find(words) != std::string::npos;
    result.message() << error.what();
  }
  return result;
}

/// A budget in which this share of the fermion fields of `whole` fits at once, which has them in float.
inline Resources budget_for(double share, const Footprint& whole) {
  return {.memory_gb = (whole.bytes - (1 - share) * 64 * whole.site_updates) / 1e9};
}

/// Sets the threads for a while.
class Threads {
 public:
  explicit Threads(int count) { set_threads(count); }
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads() { set_threads(before_); }

 private:
  int before_ = threads();
};

/// Counts the threads that call it.
class ThreadCount {
 public:
  void operator()() {
    const std::scoped_lock lock(mutex_);
    seen_.insert(std::this_thread::get_id());
  }
  [[nodiscard]] int seen() const { return static_cast<int>(seen_.size()); }

 private:
  std::mutex mutex_;
  std::set<std::thread::id> seen_;
};

/// A new folder that goes with the object.
struct Scratch {
  Scratch() { std::filesystem::create_directories(path); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(path); }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("ewlat-test-" + std::to_string(std::random_device{}()));
};

}  // namespace support
