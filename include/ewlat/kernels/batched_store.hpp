// The FieldStore of one precision: it spreads batches or tiles over the threads.
#pragma once

#include <atomic>
#include <ewlat/bosons/coulomb_gauge.hpp>
#include <ewlat/fermions/draw.hpp>
#include <ewlat/fermions/store.hpp>
#include <ewlat/kernels/expansion.hpp>
#include <ewlat/kernels/filtering.hpp>
#include <ewlat/kernels/to_position.hpp>
#include <mutex>
#include <numeric>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Real>
class BatchedStore final : public FieldStore {
 public:
  BatchedStore(Roster roster, double dt) : roster_(std::move(roster)), layout_(box(), roster_.shape()), dt_(dt) {}

  static StoreNeeds needs(const Roster& roster, bool back_reaction) {
    const Geometry& box = roster.geometry();
    const FieldShape& shape = roster.shape();
    const auto fields = static_cast<double>(Layout(box, shape).size() * sizeof(Spinor));
    const auto tallies = static_cast<double>(all_rows(box).size() * sizeof(FieldTally<B>));
    const double window = (back_reaction ? 1 : window_steps / roster.reach()) * StepFields<Real>::bytes(roster);
    const double mixings = roster.coupled_doublets() * Mixing<Real>::bytes(shape.families);
    return {width,
            fields + tallies + mixings,
            window + Draw::bytes(roster),
            BatchExpansion<Real>::bytes(roster),
            BatchFilter<Real>::bytes(roster),
            roster.gauged_species() * FilterFrames<Real>::bytes(box)};
  }

  [[nodiscard]] int window() const override { return window_steps / roster_.reach(); }

  void hold(Range fields) override {
    queued_ = 0;
    fields_ = fields;
    batches_.clear();
    const Index count = divide_up(fields.size(), width);
    if (count * layout_.size() > static_cast<Index>(data_.size())) {
      data_ = {};
      data_.shrink_to_fit();
      data_.resize(count * layout_.size());
    }
    for (Index b = 0; b < count; ++b) batches_.emplace_back(roster_, fields_of(b), &data_[b * layout_.size()]);
    for_each_batch([&](Index b) { std::fill_n(batches_[b].data(), layout_.size(), Spinor{}); });
  }

  void start(const Doublets& vacuum, const BosonView& bosons) override {
    const Draw draw(roster_, vacuum, dt_);
    const StepFields<Real>& first = load(0, bosons);
    for_each_batch([&](Index b) {
      draw_batch(b, draw);
      finish_start(b, first);
    });
  }

  void start_warm(const Doublets& vacuum, const BosonView& bosons, const WarmSeries& series,
                  const std::function<void(double)>& progress) override {
    if (batches_.empty()) return;
    const Draw draw(roster_, vacuum, dt_);
    const StepFields<Real>& first = load(0, bosons);
    // Plane waves probe with little noise only in a gauge where the links are near 1.
    std::vector<Lattice<SU2Link<>>> gauges;
    for (int species = 0; !roster_.exact() && species < roster_.gauged_species(); ++species)
      gauges.push_back(towards_coulomb_gauge(species == 0 ? copy_of(bosons.links()) : bosons.hyper_links()));
    for_each_batch([&](Index b) {
      draw_batch(b, draw);
      turn_back(b, gauges);
    });
    double done = 0;
    std::mutex one_at_a_time;
    for_each_expansion(first, series.bound, [&](Index b, BatchExpansion<Real>&& expansion) {
      std::move(expansion).warm(batches_[b], series);
      const std::scoped_lock lock(one_at_a_time);
      if (progress) progress(++done / static_cast<double>(batches_.size()));
    });
    for_each_batch([&](Index b) { finish_start(b, first); });
  }

  void queue(const BosonView& bosons) override { load(queued_++, bosons); }

  std::vector<FieldTallies> ride(Index n, std::span<const Index> tallied) override {
    const int steps = std::exchange(queued_, 0);
    std::vector<FieldTallies> by_step(tallied.size(), FieldTallies(fields_.size()));
    const auto ride_batch = [&](Index b) {
      const FieldTallies sums = ride_one(batches_[b], n, steps, tallied);
      for (Index i = 0; i < std::ssize(tallied); ++i)
        std::copy_n(&sums[i * width], fields_of(b).size(), &by_step[i][b * width]);
    };
    for_each_batch(ride_batch, steps);
    return by_step;
  }

  FieldTallies push(Index n, const BosonView& bosons, FermionForce& force, ChargeField* charge) override {
    return step_with_force(n, dt_, bosons, force, charge);
  }
  void force(Index n, const BosonView& bosons, FermionForce& force) override {
    step_with_force(n, 0, bosons, force, nullptr);
  }

  [[nodiscard]] ChargeField charge() const override {
    ChargeField charge(box());
    sum_over_fields<SU2Algebra<>, SU2Algebra<B>>(
        roster_.gauged_species(),
        [](const auto& batch, Row row, Spinor*, auto* sum) { batch.half_step_tally(row, sum); }, into(&charge));
    return charge;
  }

  Lattice<double> number_density(Index n, const BosonView& bosons) override {
    const StepFields<Real>& now = load(0, bosons);
    Lattice<double> density(box());
    const auto add = [&](const auto& batch, Row row, Spinor* scratch, B* sum) {
      batch.add_number(row, parity(n), now, dt_, scratch, sum);
    };
    sum_over_fields<double, B>(1, add, [&](int /*only*/, Site x, double sum) { density[x] = sum; });
    return density;
  }

  FieldTallies filtered_number(Index n, const BosonView& bosons, Lattice<double>* density) override {
    if (batches_.empty()) return {};
    const StepFields<Real>& now = load(0, bosons);
    std::vector<FilterFrames<Real>> frames;
    frames.emplace_back(copy_of(bosons.links()));
    if (roster_.hypercharge()) frames.emplace_back(bosons.hyper_links());
    RowTallies<Real> tallies(box(), fields_.size());
    // The batches add to a density in their order.
    const int count = density == nullptr ? teams(&StoreNeeds::filter_bytes) : 1;
    while (std::ssize(filters_) < count) filters_.emplace_back(roster_);
    std::atomic<Index> begun = 0;
    std::atomic<int> formed = 0;
    in_teams(count, [&] {
      BatchFilter<Real>& filter = filters_[formed++];
      for (Index b = begun++; b < std::ssize(batches_); b = begun++) {
        filter(batches_[b], parity(n), now, dt_, frames, [&](Row row, std::span<const B> number) {
          tallies(b, row).number = std::accumulate(number.begin(), number.end(), B(0));
          for (int x = 0; density != nullptr && x < box()[axis_x]; ++x)
            (*density)[box().site(x, row.y, row.z)] += sum_lanes<double, Real>(batches_[b].weight() * number[x]);
        });
      }
    });
    return tallies.by_field();
  }

  FieldTallies energy(Index n, const BosonView& bosons) override {
    const StepFields<Real>& now = load(0, bosons);
    RowTallies<Real> tallies(box(), fields_.size());
    for_each_batch([&](Index b) {
      sweep(1, [&](int, Row row, Spinor* scratch) {
        tallies(b, row) = {B(0), batches_[b].energy(row, parity(n), now, scratch)};
      });
    });
    return tallies.by_field();
  }

  void expand(Index n, const BosonView& bosons, const Expansion& expansion, const MomentSink& sink) override {
    if (batches_.empty()) return;
    for_each_expansion(load(0, bosons), expansion.bound, [&](Index b, BatchExpansion<Real>&& of_batch) {
      const auto found = std::move(of_batch).moments(batches_[b], parity(n), dt_, expansion);
      for (Index lane = 0; lane < std::ssize(found); ++lane) sink(fields_of(b).begin + lane, found[lane]);
    });
  }

  void copy_out(Index field, std::span<std::byte> numbers) const override {
    for_each_number(
        field, [&](const Spinor& packed, Index at, Index i) { set_number(numbers[0], i, number<Real>(packed, at)); });
  }
  void copy_in(Index field, std::span<const std::byte> numbers) override {
    for_each_number(field,
                    [&](Spinor& packed, Index at, Index i) { set_number(packed, at, number<Real>(numbers[0], i)); });
  }

 private:
  using B = Batch<Real>;
  using Spinor = TwoSpinor<B>;
  static constexpr int width = lanes<Real>;

  static int parity(Index n) { return static_cast<int>(n & 1); }
  [[nodiscard]] const Geometry& box() const { return roster_.geometry(); }
  [[nodiscard]] Index work() const { return box().volume() * std::ssize(batches_) * width; }
  [[nodiscard]] Range fields_of(Index batch) const {
    return {fields_.begin + batch * width, std::min(fields_.begin + (batch + 1) * width, fields_.end)};
  }

  /// How many batches are worked on side by side, where each needs this work space.
  [[nodiscard]] int teams(double StoreNeeds::*space) const {
    const StoreNeeds all = needs(roster_, false);
    return static_cast<int>(all.spaces(all.*space, std::ssize(batches_), threads()));
  }

  void for_each_expansion(const StepFields<Real>& bosons, double bound,
                          const std::function<void(Index batch, BatchExpansion<Real>&&)>& task) const {
    std::atomic<Index> begun = 0;
    in_teams(teams(&StoreNeeds::expansion_bytes), [&] {
      auto space = BatchExpansion<Real>::work_space(roster_);
      for (Index b = begun++; b < std::ssize(batches_); b = begun++)
        task(b, BatchExpansion<Real>(roster_, fields_of(b), bosons, bound, space));
    });
  }

  void draw_batch(Index b, const Draw& draw) const {
    Spinor* data = batches_[b].data();
    const bool adds = roster_.shared() || roster_.warm();
    for (int lane = 0; lane < fields_of(b).size(); ++lane) {
      draw(fields_of(b).begin + lane, [&](Site n, int slot, int multiplet, const TwoSpinor<>& amplitude) {
        Spinor& mode = data[layout_.offset(slot, multiplet, n)];
        set_lane<Real>(mode, lane, adds ? get_lane<TwoSpinor<>, Real>(mode, lane) + amplitude : amplitude);
      });
    }
    to_position_space<Real>(layout_, data);
  }

  /// ψ → G†ψ, with the G of each species that has one.
  void turn_back(Index b, const std::vector<Lattice<SU2Link<>>>& gauges) const {
    const FieldShape& shape = roster_.shape();
    for (int p = 0; p < std::ssize(gauges) * shape.families; ++p) {
      for_each_site(box(), [&](Site x) {
        const auto turn = convert<B>(convert<Real>(adjoint(gauges[p / shape.families][x])));
        for (int slot = 0; slot < shape.slots(); ++slot) {
          Spinor& psi = batches_[b].data()[layout_.offset(slot, p, x)];
          psi = turn * psi;
        }
      });
    }
  }

  /// ψ(−1) += i dt h(0)ψ(0), which excites no time doubler even if Φ(0) ≠ Φ₀.
  void finish_start(Index b, const StepFields<Real>& bosons) const {
    sweep(1, [&](int, Row row, Spinor* scratch) { batches_[b].update(row, 0, bosons, -dt_, scratch); });
  }

  template <class Task>
  void for_each_batch(const Task& task, int steps = 1) const {
    parallel_for(std::ssize(batches_), steps * work(), [&](Index b) { without_subnormals([&] { task(b); }); });
  }

  /// Calls visit(t, row, scratch) for each row of one batch, and each of `steps` steps.
  template <class Visit>
  void sweep(int steps, const Visit& visit) const {
    auto scratch = FieldBatch<Real>::scratch_for(layout_);
    const Index row_bytes = layout_.row_size() * Index{sizeof(Spinor)};
    Wavefront(box(), steps, roster_.reach(), row_bytes, cache_bytes_).run([&](int t, Row row) {
      visit(t, row, scratch.data());
    });
  }

  /// Calls task(rows, scratch) for each tile, on all threads.
  template <class Task>
  void for_each_tile(const Task& task) const {
    const Tiling tiling(box(), sizeof(Spinor));
    parallel_for(tiling.tiles(), work(), [&](Index tile) {
      auto scratch = FieldBatch<Real>::scratch_for(layout_);
      without_subnormals([&] { task(tiling.rows(tile), scratch.data()); });
    });
  }

  /// The tallies come by step, and then by lane.
  FieldTallies ride_one(const FieldBatch<Real>& batch, Index n, int steps, std::span<const Index> tallied) const {
    std::array<Index, window_steps> place{};  // in `tallied`
    for (int t = 0; t < steps; ++t) place.at(t) = std::ranges::find(tallied, n + t) - tallied.begin();
    const auto is_tallied = [&](int t) { return t >= 0 && place[t] < std::ssize(tallied); };
    RowTallies<Real> tallies(box(), std::ssize(tallied) * width);
    RowTallies<Real> halves(box(), tallied.empty() ? 0 : width);
    sweep(steps, [&](int t, Row row, Spinor* scratch) {
      if (!is_tallied(t)) return batch.update(row, parity(n + t), window_[t], 2 * dt_, scratch);
      if (!is_tallied(t - 1)) halves(0, row) = batch.half_step_tally(row);
      tallies(place[t], row) = batch.update_and_tally(row, parity(n + t), window_[t], dt_, halves(0, row), scratch);
    });
    return tallies.by_field();
  }

  FieldTallies step_with_force(Index n, double dt, const BosonView& bosons, FermionForce& force, ChargeField* charge) {
    const StepFields<Real>& now = load(0, bosons);
    RowTallies<Real> tallies(box(), charge != nullptr ? fields_.size() : 0);
    for_each_tile([&](const std::vector<Row>& rows, Spinor* scratch) {
      TileSums<Real, std::array<SU2Algebra<B>, 3>> current(box(), rows, roster_.gauged_species());
      TileSums<Real, HiggsMatrix<B>> yukawa(box(), rows, roster_.coupled_doublets());
      TileSums<Real, SU2Algebra<B>> charges(box(), rows, charge != nullptr ? roster_.gauged_species() : 0);
      for (Index b = 0; b < std::ssize(batches_); ++b) {
        for (Index i = 0; i < std::ssize(rows); ++i) {
          const RowSums<B> sums{current.row(i), yukawa.row(i), charges.row(i)};
          if (charge == nullptr) {
            batches_[b].update(rows[i], parity(n), now, 2 * dt, scratch, sums);
          } else {
            FieldTally<B> half = batches_[b].half_step_tally(rows[i]);
            tallies(b, rows[i]) = batches_[b].update_and_tally(rows[i], parity(n), now, dt, half, scratch, sums);
          }
        }
      }
      current.template finish<std::array<SU2Algebra<>, 3>>([&](int species, Site x, const auto& sum) {
        species == 0 ? void(force.current[x] = sum) : void((*force.current_y)[x] = {sum[0].a3, sum[1].a3, sum[2].a3});
      });
      yukawa.template finish<HiggsMatrix<>>([&](int a, Site x, const auto& sum) { force.yukawa[a][x] = sum; });
      charges.template finish<SU2Algebra<>>(into(charge));
    });
    return tallies.by_field();
  }

  /// Stores the charge of a species. Of that of the singlets, only the third component has a gauge field.
  static auto into(ChargeField* charge) {
    return [charge](int species, Site x, const SU2Algebra<>& sum) {
      species == 0 ? void((*charge)[x].isospin = sum) : void((*charge)[x].hyper = sum.a3);
    };
  }

  /// Builds up `count` sums at each site with add(batch, row, scratch, sums of the row), and stores them as TileSums
  /// does.
  template <class Plain, class Packed, class Add, class Store>
  void sum_over_fields(int count, const Add& add, const Store& store) const {
    for_each_tile([&](const std::vector<Row>& rows, Spinor* scratch) {
      TileSums<Real, Packed> sums(box(), rows, count);
      for (const FieldBatch<Real>& batch : batches_) {
        for (Index i = 0; i < std::ssize(rows); ++i) add(batch, rows[i], scratch, sums.row(i));
      }
      sums.template finish<Plain>(store);
    });
  }

  const StepFields<Real>& load(int place, const BosonView& bosons) {
    window_.at(place).load(bosons, roster_);
    return window_[place];
  }

  /// Calls visit(spinor, place in it, place in the field's own list of numbers).
  template <class Visit>
  void for_each_number(Index field, const Visit& visit) const {
    constexpr Index components = sizeof(Spinor) / sizeof(B);
    const Index lane = (field - fields_.begin) % width;
    Spinor* data = batches_[(field - fields_.begin) / width].data();
    const int multiplets = roster_.shape().multiplets();
    for (int part = 0; part < roster_.shape().slots() * multiplets; ++part) {
      for_each_site(box(), [&](Site x) {
        for (Index c = 0; c < components; ++c) {
          visit(data[layout_.offset(part / multiplets, part % multiplets, x)], c * width + lane,
                (part * box().volume() + x.index()) * components + c);
        }
      });
    }
  }

  Roster roster_;
  Layout layout_;
  double dt_;
  Index cache_bytes_ = Caches::of_this_machine().for_a_thread();
  Range fields_;
  Storage<Spinor> data_;
  std::vector<FieldBatch<Real>> batches_;
  std::array<StepFields<Real>, window_steps> window_;
  int queued_ = 0;
  std::vector<BatchFilter<Real>> filters_;  ///< made when first needed
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
