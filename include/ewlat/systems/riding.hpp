// Fermions without back-reaction. They take many steps at once, in a window of the bosons' steps. An ensemble that is
// larger than the memory goes through time in several passes.
#pragma once

#include <ewlat/systems/measured_fermions.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

class Riding final : public MeasuredFermions {
 public:
  Riding(FermionSetup setup, Engine& engine, bool prescribed)
      : MeasuredFermions(std::move(setup), engine.bosons(), prescribed), engine_(engine) {
    begin_pass(0);
  }

  void advance(Index steps) override {
    if (steps > 1 && totals_.three_point()) totals_.note(ride(std::exchange(steps, 1) - 1));
    if (steps > 0) totals_.record(ride(steps));
  }

  void check(const Timetable& times) const override {
    require(has_banked(times, fields_.pass().begin, times.last + 1),
            "until, measure_every and the tracked measurements cannot change once the first of several passes is over");
  }
  void catch_up(const Timetable& times) override {
    if (!fields_.in_last_pass() && !has_banked(times, fields_.pass().end, step())) begin_pass(fields_.pass().begin);
  }
  bool bank(const Timetable& times) override {
    if (fields_.in_last_pass()) return false;
    for (Measurement& measurement : measurements_) {
      if (measurement.due(step(), times.last) && measurement.ledger.fields_at(step()) == fields_.pass().begin)
        measurement.ledger.bank(step(), fields_.pass().end, of_this_pass(measurement.probe));
    }
    return true;
  }
  bool next_pass() override {
    if (fields_.in_last_pass()) return false;
    begin_pass(fields_.pass().end);
    return true;
  }
  [[nodiscard]] double fraction_done(double of_this_pass) const override {
    return (static_cast<double>(fields_.pass().begin) + of_this_pass * static_cast<double>(fields_.pass().size())) /
           static_cast<double>(roster().size());
  }

  bool ride_ahead(const Timetable& times, const std::function<void()>& measure) override {
    // It takes the bosons' steps twice. Whether that pays is the same on all ranks.
    const auto shares = static_cast<double>(footprint().passes * ranks().size() * roster().geometry().volume());
    if (totals_.three_point() || footprint().site_updates < 128 * shares) return false;
    std::vector<Index> stops;
    for (Index n = step() + 1; n <= step() + std::min<Index>(longest_stretch, fields_.store->window()); ++n) {
      const bool pauses = n % times.pause_every == 0;
      const bool measured = times.falls_on(times.periods, n);
      const auto tracked_now = [&](const Measurement& one) { return measured && n % one.every == 0; };
      if (pauses || measured) stops.push_back(n);
      if (pauses || times.falls_on(times.of_fields, n) ||
          std::any_of(measurements_.begin() + 1, measurements_.end(), tracked_now))
        break;
    }
    if (stops.size() > 1) engine_.change([&] { ride_through(stops, measure); });
    return stops.size() > 1;
  }

 private:
  /// Goes to step 0 of the pass that starts with this field.
  void begin_pass(Index first) {
    engine_.change([&] {
      if (step() > 0) engine_.bosons().rewind();
      fields_.open_pass(first);
      totals_.note_start();
      fields_.store->queue(fields_.bosons.view());
      totals_.record(fields_.store->ride(0, std::array<Index, 1>{0})[0]);
    });
  }

  void queue(Index n, const BosonView& bosons) const {
    fields_.check_stable(n, bosons);
    fields_.store->queue(bosons);
  }

  /// Takes the steps in windows of about equal length, and tallies the last.
  FieldTallies ride(Index steps) {
    const Index windows = divide_up(steps, fields_.store->window());
    const Index last = step() + steps;
    for (Index w = 0;; ++w) {
      const Index first = step() + 1;
      for (Index i = 0; i < Range{0, steps}.part(w, windows).size(); ++i) {
        engine_.bosons().take_step(step() + 1 == last);
        queue(step(), fields_.bosons.view());
      }
      if (step() == last) return fields_.store->ride(first, std::array{last})[0];
      fields_.store->ride(first, {});
    }
  }

  /// Advances to each of the `stops` in turn, and calls show() at all but the last. They lie within one window, which
  /// the fermions take first, among a copy of the bosons. So show() can read their totals, but not their fields.
  void ride_through(std::vector<Index> stops, const std::function<void()>& show) {
    Index queued = step();
    std::exception_ptr failure;
    try {
      fields_.bosons.preview(stops.back() - queued, [&](const BosonView& bosons) {
        queue(queued + 1, bosons);
        ++queued;
      });
    } catch (const Breakdown&) {
      failure = std::current_exception();  // the steps before it are still to be shown
      std::erase_if(stops, [&](Index stop) { return stop > queued; });
    }
    const std::vector<FieldTallies> tallies = fields_.store->ride(step() + 1, stops);
    for (std::size_t i = 0; i < stops.size(); ++i) {
      while (step() < stops[i]) engine_.bosons().take_step(step() + 1 == stops[i]);
      totals_.record(tallies[i]);
      fields_.ahead = stops[i] < queued;
      if (failure || fields_.ahead) show();
    }
    if (failure) std::rethrow_exception(failure);
  }

  /// Whether the first `fields` fields are banked for all that is due before step `end`.
  [[nodiscard]] bool has_banked(const Timetable& times, Index fields, Index end) const {
    for (const Index every : times.periods) {
      for (Index n = 0; fields > 0 && n < end; n = n < times.last ? std::min(n + every, times.last) : end) {
        const auto lacks = [&](const auto& one) { return one.due(n, times.last) && one.ledger.fields_at(n) < fields; };
        if (std::ranges::any_of(measurements_, lacks)) return false;
      }
    }
    return true;
  }

  Engine& engine_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
