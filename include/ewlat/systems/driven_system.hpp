// Fermions that ride along in bosons which do not feel them.
#pragma once

#include <ewlat/systems/bosonic_system.hpp>
#include <ewlat/systems/fermion_members.hpp>
#include <ewlat/systems/prescribed_system.hpp>

namespace ewlat {
namespace detail {

template <class T>
inline constexpr bool is_bosonic_system = false;
template <class V, class Fields, class... Terms>
inline constexpr bool is_bosonic_system<BosonicSystem<V, Fields, Terms...>> = true;

/// The system that carries the fermions.
template <class Source>
struct Carrier {
  using type = Source;
};
template <Background B>
struct Carrier<B> {
  using type = PrescribedSystem<B>;
};

template <class Source>
BosonContent content_of(const Source& source) {
  if constexpr (is_bosonic_system<Source>) return source.bosons(Internal{}).content();
  return {};
}

/// Refuses bosons that fermions with this integrator cannot join.
template <System S>
void check_joining(const S& bosons, const Integrator& integrator) {
  bosons.gate(Internal{}).check_intact();
  require(bosons.step() == 0, "fermions can only join bosons at step 0, and these are at ", bosons.step());
  require(bosons.dt() == time_step(integrator), "the bosons have dt = ", bosons.dt(),
          " and the fermions dt = ", time_step(integrator), ": make them equal");
  require(all_unit(bosons.fields().u), "the fermions start in their vacuum, which is known only at U = 1, ",
          "and these bosons start with other links");
}

}  // namespace detail

inline namespace EWLAT_SIMD {

/// Rides in a Background, or in a BosonicSystem at step 0, and has the members of the latter or of a PrescribedSystem.
/// An ensemble larger than the memory budget is taken through time in several passes by evolve().
template <class Source>
requires Background<Source> || detail::is_bosonic_system<Source>
class DrivenSystem : public detail::BosonMembers<DrivenSystem<Source>, typename detail::Carrier<Source>::type>,
                     public detail::FermionMembers<DrivenSystem<Source>> {
  using Bosons = typename detail::Carrier<Source>::type;
  static constexpr detail::Internal key{};

 public:
  DrivenSystem(Source source, const Ensemble& ensemble, const Integrator& integrator, const Resources& resources = {})
      : fermions_(
            {source.geometry(), source.model(), ensemble, integrator, false, resources, detail::content_of(source)},
            Background<Source>),
        bosons_(carrier_of(std::move(source), integrator)) {
    begin_pass(key, 0);
  }

  void advance(Index steps = 1) {
    detail::check_advance(*this, steps);
    gate_.pass([&] {
      if (steps > 1 && fermions_.three_point_energy()) {
        fermions_.note(ride(steps - 1));
        steps = 1;
      }
      if (steps > 0) record(ride(steps));
    });
  }

  /// The bosons, for code that reads a BosonicSystem or a PrescribedSystem. To advance them alone throws.
  operator const Bosons&() const { return bosons_; }  // NOLINT(google-explicit-constructor)
  operator Bosons&() {                                // NOLINT(google-explicit-constructor)
    bosons_.gate(key).lock();
    return bosons_;
  }

  // For evolve(), and for checkpoints.

  [[nodiscard]] const Bosons& bosons(detail::Internal /*key*/) const { return bosons_; }
  [[nodiscard]] const detail::Fermions& fermions(detail::Internal /*key*/) const { return fermions_; }
  [[nodiscard]] detail::Fermions& fermions(detail::Internal /*key*/) { return fermions_; }
  [[nodiscard]] const detail::Gate& gate(detail::Internal /*key*/) const { return gate_; }
  [[nodiscard]] detail::Gate& gate(detail::Internal /*key*/) { return gate_; }

  /// Whether ride_ahead() is worth taking the bosons' steps twice. It is the same on all ranks.
  [[nodiscard]] bool gains_by_riding_ahead(detail::Internal /*key*/) const {
    const Footprint& size = fermions_.footprint();
    const auto shares = static_cast<double>(size.passes * fermions_.ranks().size() * bosons_.geometry().volume());
    return !fermions_.three_point_energy() && size.site_updates >= 128 * shares;
  }

  /// Advances to each of the `stops` in turn, and calls show() at all but the last. They lie within one window, which
  /// the fermions take first, among a copy of the bosons. So show() can read their totals, but not their fields.
  void ride_ahead(detail::Internal /*key*/, std::vector<Index> stops, const std::function<void()>& show) {
    gate_.pass([&] {
      const Index first = bosons_.step() + 1;
      Index queued = bosons_.step();
      std::exception_ptr failure;
      try {
        bosons_.preview(key, stops.back() - queued, [&](detail::BosonView fields) {
          fermions_.check_stable(queued + 1, fields);
          fermions_.store().queue(fields);
          ++queued;
        });
      } catch (const Breakdown&) {
        failure = std::current_exception();  // the steps before it are still to be shown
        std::erase_if(stops, [&](Index stop) { return stop > queued; });
      }
      const std::vector<detail::FieldTallies> tallies = fermions_.store().ride(first, stops);
      for (std::size_t i = 0; i < stops.size(); ++i) {
        while (bosons_.step() < stops[i]) bosons_.take_step(key, bosons_.step() + 1 == stops[i]);
        record(tallies[i]);
        fermions_.set_ahead(stops[i] < queued);
        if (failure || stops[i] < queued) show();
      }
      if (failure) std::rethrow_exception(failure);
    });
  }

  /// Goes to step 0 of the pass that starts with this field.
  void begin_pass(detail::Internal /*key*/, Index first_field) {
    gate_.pass([&] {
      if (bosons_.step() > 0) bosons_.rewind(key);
      fermions_.open_pass(first_field, bosons_.fermion_vacuum(key), bosons_.fields());
      fermions_.store().queue(bosons_.fields());
      record(fermions_.store().ride(0, std::array<Index, 1>{0})[0]);
    });
  }

  [[nodiscard]] detail::StoredParameters parameters(detail::Internal /*key*/) const {
    return detail::joined(fermions_.parameters(), bosons_.parameters(key));
  }
  void save(detail::ArchiveWriter& file) const {
    bosons_.save(file);
    fermions_.save(file);
  }
  void load(const detail::ArchiveReader& file) {
    bosons_.load(file);
    fermions_.load(file);
  }

 private:
  static Bosons carrier_of(Source source, const Integrator& integrator) {
    if constexpr (Background<Source>) {
      return {std::move(source), detail::time_step(integrator)};
    } else {
      detail::check_joining(source, integrator);
      return source;
    }
  }

  /// Takes the steps in windows of about equal length, and tallies the last.
  detail::FieldTallies ride(Index steps) {
    detail::FieldStore& store = fermions_.store();
    const Index windows = detail::divide_up(steps, store.window());
    const Index last = bosons_.step() + steps;
    detail::FieldTallies tallies;
    for (Index w = 0; w < windows; ++w) {
      const Index first = bosons_.step() + 1;
      for (Index i = 0; i < detail::Range{0, steps}.part(w, windows).size(); ++i) {
        bosons_.take_step(key, bosons_.step() + 1 == last);
        fermions_.check_stable(bosons_.step(), bosons_.fields());
        store.queue(bosons_.fields());
      }
      if (w + 1 < windows) {
        store.ride(first, {});
      } else {
        tallies = store.ride(first, std::array{last})[0];
      }
    }
    return tallies;
  }

  void record(const detail::FieldTallies& tallies) {
    if constexpr (Background<Source>) {
      fermions_.record(bosons_.step(), tallies, {});
    } else {
      fermions_.record(bosons_.step(), tallies, [this](const auto& use) { use(bosons_.bosons(key).next_fields()); });
    }
  }

  detail::Fermions fermions_;  ///< first, so that a run that cannot fit is refused before anything large is built
  Bosons bosons_;
  detail::Gate gate_;
};

template <class Wrong>
requires(!Background<Wrong> && !detail::is_bosonic_system<Wrong>)
    DrivenSystem(Wrong, const Ensemble&, const Integrator&, const Resources& = {})
->DrivenSystem<detail::NotABackground>;

}  // namespace EWLAT_SIMD
}  // namespace ewlat
