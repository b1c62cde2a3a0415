// Several site loops in one sweep along y, so that what one loop hands to the next is still in cache.
//
// A *sheet* is all the sites of a packed field at one y. A *stage* is a loop over one sheet, and reads a few sheets of
// the stages before it. Each thread takes a segment of y. There the stages advance together, each as far behind the
// first as it must be, and each leaves out the sheets that need another segment. Those *seams* are filled in
// afterwards. What the stages hand on needs only a few sheets of storage: the first ones of each segment, and a ring
// for the rest.
#pragma once

#include <ewlat/lattice/simd_loop.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// The layers of a halo that lie below the slab, above it, or both.
enum class Side { below, above, both };

/// work(y) may read what earlier stages wrote from `behind` sheets before y to `ahead` sheets after it. It may write
/// only at y, and not over anything that they read at another y.
template <class Work>
struct Stage {
  int behind;
  int ahead;
  Work work;
};

template <class Work>
Stage(int, int, Work) -> Stage<Work>;

template <std::floating_point Number>
class Sweep {
  using At = BasicSimdSite<Number>;

 public:
  /// The most that `behind` and `ahead` may add up to, over all the stages of a sweep.
  static constexpr int span = 4;

  /// A packed field that lives only within a sweep.
  template <class T>
  class Transient {
   public:
    explicit Transient(const Sweep& sweep)
        : slots_(sweep.slots_), values_(sweep.stored()), area_(sweep.stored().volume() / sweep.slab()[axis_z]) {
      for (Index& slot : slots_) slot *= sweep.slab()[axis_x];
    }

    T operator[](At x) const { return x.read(values_.values()[place(in_slab(x))]); }
    /// For the x of a loop itself.
    void set(At x, const T& value) { values_.values()[place(in_slab(x))] = value; }

   private:
    friend class Sweep;
    [[nodiscard]] Index place(Site x) const { return x[axis_x] + slots_[x[axis_y]] + area_ * x[axis_z]; }

    std::vector<Index> slots_;
    Lattice<T> values_;
    Index area_;
  };

  /// Its segments suit the present number of threads. No result depends on them.
  explicit Sweep(BasicSimdLoop<Number> loop)
      : loop_(std::move(loop)), segments_(std::clamp<Index>(slab()[axis_y] / span, 1, threads())) {
    constexpr Index ring = span + 1;
    for (Index i = 0, first = 0; i < segments_; first += std::min(segment(i++).size(), span + ring)) {
      for (Index y = 0; y < segment(i).size(); ++y) slots_.push_back(first + (y < span ? y : span + (y - span) % ring));
    }
  }

  [[nodiscard]] const BasicSimdLoop<Number>& loop() const { return loop_; }
  [[nodiscard]] const Geometry& slab() const { return loop_.slab(); }
  /// The sites of a Transient.
  [[nodiscard]] Geometry stored() const {
    return {slab()[axis_x], 1 + std::ranges::max(slots_), Layers{slab()[axis_z]}};
  }

  template <class... Works>
  void run(const Stage<Works>&... stages) const {
    require((... + (stages.behind + stages.ahead)) <= span, "the stages of a sweep reach further than its storage");
    const Index sheets = slab()[axis_y];
    const Index sites = loop_.inner_rows().size() * slab()[axis_x] * Index{sizeof...(stages)};
    // Calls visit(stage, how many sheets it leaves out at the start of a segment, and how many at its end).
    const auto for_each_stage = [&](const auto& visit) {
      Range margins;
      (visit(stages, margins.begin += stages.behind, margins.end += stages.ahead), ...);
    };
    parallel_for(segments_, sites, [&](Index i) {
      for (Index front = segment(i).begin; front < segment(i).end; ++front) {
        for_each_stage([&](const auto& stage, Index start, Index end) {
          if (front - end >= segment(i).begin + start) stage.work(static_cast<int>(front - end));
        });
      }
    });
    parallel_for(segments_, sites, [&](Index i) {
      for_each_stage([&](const auto& stage, Index start, Index end) {
        const Index first = segment(i).end - end;
        for (Index y = first; y < first + std::min(start + end, sheets); ++y)
          stage.work(static_cast<int>(modulo(y, sheets)));
      });
    });
  }

  // For use within a stage.

  template <std::invocable<Index> Visit>
  void for_each_row(int y, const Visit& visit) const {
    for (Index row = first_row(y); row < loop_.inner_rows().end; row += slab()[axis_y]) visit(row);
  }
  template <std::invocable<At> Visit>
  void along_row(Index row, const Visit& visit) const {
    visit_row(slab(), row, loop_.on_slab(visit));
  }
  template <std::invocable<At> Visit>
  void for_each(int y, const Visit& visit) const {
    for_each_row(y, [&](Index row) { along_row(row, visit); });
  }

  /// Stores the sum of term(x) along each row of the sheet, for total().
  template <class Packed, std::invocable<At> Term>
  void sum(int y, Storage<Packed>& rows, const Term& term) const {
    for_each_row(y, [&](Index row) {
      Packed sum{};
      along_row(row, [&](At x) { sum = sum + term(x); });
      rows[row - loop_.inner_rows().begin] = sum;
    });
  }
  template <class Packed>
  [[nodiscard]] Storage<Packed> row_sums() const {
    return Storage<Packed>(loop_.inner_rows().size());
  }
  template <class Packed>
  [[nodiscard]] auto total(const Storage<Packed>& rows) const {
    return loop_.total(rows);
  }

  /// Updates this sheet of the halo of each Lattice or Transient.
  template <class... Fields>
  void update_halo(int y, Side side, int depth, Fields&... fields) const {
    for (int i = 0; i < std::min(depth, loop_.reach_); ++i) {
      if (side != Side::above) (fill_row(fields, y, loop_.reach_ - 1 - i), ...);
      if (side != Side::below) (fill_row(fields, y, loop_.reach_ + loop_.layers_ + i), ...);
    }
  }

 private:
  static Site in_slab(At x) { return x.at_; }
  [[nodiscard]] Range segment(Index i) const { return Range{0, slab()[axis_y]}.part(i, segments_); }
  [[nodiscard]] Index first_row(int y) const { return loop_.inner_rows().begin + y; }

  template <class T>
  void fill_row(Lattice<T>& field, Index y, int layer) const {
    loop_.fill_rows(field, layer, {y, y + 1});
  }
  template <class T>
  void fill_row(Transient<T>& field, Index y, int layer) const {
    fill_row(field.values_, slots_[y], layer);
  }

  BasicSimdLoop<Number> loop_;
  Index segments_;
  std::vector<Index> slots_;  ///< the sheet of a Transient that holds each y
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
