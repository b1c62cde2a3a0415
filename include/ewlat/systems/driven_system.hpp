// Fermions that ride along in bosons which do not feel them.
#pragma once

#include <ewlat/systems/bosonic_system.hpp>
#include <ewlat/systems/fermion_state.hpp>
#include <ewlat/systems/prescribed_system.hpp>

namespace ewlat {
namespace detail {

template <class T>
inline constexpr bool is_bosonic_system = false;
template <Potential V>
inline constexpr bool is_bosonic_system<BosonicSystem<V>> = true;

template <class Source>
struct BosonsOf {
  using type = Source;
};
template <Background B>
struct BosonsOf<B> {
  using type = PrescribedSystem<B>;
};

struct Passes;

}  // namespace detail

/// Rides in a Background, or in a BosonicSystem at step 0, and has the members of the latter or of a PrescribedSystem.
/// An ensemble larger than the memory budget is taken through time in several passes by evolve().
template <class Source>
requires Background<Source> || detail::is_bosonic_system<Source>
class DrivenSystem : public detail::BosonsOf<Source>::type, public detail::FermionState {
  using Bosons = typename detail::BosonsOf<Source>::type;

 public:
  DrivenSystem(Source source, const Ensemble& ensemble, const Integrator& integrator, const Resources& resources = {})
      : DrivenSystem(ewlat::footprint(source.geometry(), source.model(), ensemble, integrator, false, resources),
                     source, ensemble, integrator, resources) {}

  void advance(Index steps = 1) {
    this->check_advance(steps);
    if (steps > 1 && three_point_energy()) {
      note(ride(steps - 1));
      steps = 1;
    }
    if (steps > 0) finish_step(ride(steps));
  }

  /// Its sum over the sites is fermion_number(). It needs the whole ensemble in one pass.
  [[nodiscard]] Lattice<double> fermion_number_density() const { return number_density(this->fields()); }

 private:
  DrivenSystem(const Footprint& needs, Source& source, const Ensemble& ensemble, const Integrator& integrator,
               const Resources& resources)
      : Bosons(bosons_of(source, detail::time_step(integrator))),
        FermionState(this->geometry(), this->model(), ensemble, integrator, resources, needs,
                     Background<Source> ? detail::Among::prescribed : detail::Among::independent) {
    begin_pass(0);
  }

  static Bosons bosons_of(Source& source, double dt) {
    if constexpr (Background<Source>) {
      return {std::move(source), dt};
    } else {
      detail::require(source.step() == 0, "fermions can only join bosons at step 0, and these are at ", source.step());
      detail::require(source.dt() == dt, "the bosons have dt = ", source.dt(), " and the fermions dt = ", dt,
                      ": make them equal");
      return std::move(source);
    }
  }

  void begin_pass(Index first_field) {
    if (this->step() > 0) this->rewind();
    open_pass(first_field, this->fermion_vacuum(), this->fields());
    store().queue(this->fields());
    finish_step(store().ride(0, true));
  }

  /// Takes the steps in windows of about equal length, and tallies the last.
  detail::FieldTallies ride(Index steps) {
    const Index windows = detail::divide_up(steps, detail::window_steps);
    detail::FieldTallies tallies;
    for (Index w = 0; w < windows; ++w) {
      const Index first = this->step() + 1;
      for (Index i = 0; i < detail::Range{0, steps}.part(w, windows).size(); ++i) {
        Bosons::advance(1);
        if (const std::string problem = obstacle(this->fields()); !problem.empty()) this->break_down(problem);
        store().queue(this->fields());
      }
      tallies = store().ride(first, w + 1 == windows);
    }
    return tallies;
  }

  void finish_step(const detail::FieldTallies& tallies) {
    const auto next_bosons = [this] {
      if constexpr (!Background<Source>) return this->next_fields();
      return this->fields();  // never asked for
    };
    if (!record(this->step(), tallies, next_bosons)) this->break_down("the fermions are no longer finite");
  }

  friend detail::Passes;
  friend detail::Archivist;
  void archive(detail::Archive& file) {
    archive_fermion_parameters(file, false);
    Bosons::archive(file);
    archive_fermions(file);
  }
};

}  // namespace ewlat
