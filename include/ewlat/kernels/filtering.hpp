// The filtered N_f of one batch of fields: ½ Re χ̄†Γχ, with χ = Fψ(n) and χ̄ = F[ψ(n−1) + ψ(n+1)]/2. Where a field has a
// time doubler it is ¼(χ†Γχ + χ̄†Γχ̄). fermions/filter.hpp defines F.
//
// In the axial gauge of axis j, its *frame*, F_j has no links. So each axis costs one SU(2) product, into its frame, in
// place of four. The way back from the last drops out of N_f. A line is carried on for four sites past its end, as the
// loop around the box times its first four. The filter then takes those L + 4 sites to L, in place, and place i of the
// result holds site i + 2.
#pragma once

#include <ewlat/core/subnormals.hpp>
#include <ewlat/fermions/filter.hpp>
#include <ewlat/kernels/rows.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// The frames of one step's links, by the places of the fields before each axis is filtered.
template <std::floating_point Real>
class FilterFrames {
 public:
  static constexpr int margin = 4;

  explicit FilterFrames(const GaugeField<>& u) : box_(u[axis_x].geometry()) {
    // The product of the links from the start of each line to each site.
    GaugeField<> line = u;
    for (const Axis j : axes) {
      const Index count = box_.volume() / box_[j];
      const Index below = j == axis_x ? 1 : j == axis_y ? box_[axis_x] : Index{box_[axis_x]} * box_[axis_y];
      parallel_for(count, box_.volume(), [&](Index i) {
        Site x = box_.site(i % below + i / below * below * box_[j]);
        line[j][x] = SU2Link<>::identity();
        for (; x[j] + 1 < box_[j]; x = x + j) line[j][x + j] = line[j][x] * u[j][x];
      });
    }
    const auto loop = [&](Site x, Axis j) {
      std::array at{x[axis_x], x[axis_y], x[axis_z]};
      at[j] = box_[j] - 1;
      const Site last = box_.site(at[0], at[1], at[2]);
      return -1.0 * (line[j][last] * u[j][last]);
    };
    for (const Axis j : axes) {
      into_[j].resize(box_.volume());
      loop_[j].resize(box_.volume());
    }
    for_each_site(box_, [&](Site place) {
      Site x = place;
      Quaternion<> frame = Quaternion<>::identity();
      for (const Axis j : axes) {
        into_[j][place.index()] = convert<Real>(filter_weights[0] * (line[j][x] * adjoint(frame)));
        if (place[j] < margin) loop_[j][place.index()] = convert<Real>(loop(x, j));
        x = x + j + j;
        frame = place[j] + 2 < box_[j] ? line[j][x] : loop(x, j) * line[j][x];
      }
    });
  }

  static double bytes(const Geometry& box) {
    return static_cast<double>(box.volume() * (6 * sizeof(Quaternion<Real>) + 3 * sizeof(SU2Link<>)));
  }

  /// Along a row: the turn from the frame of the axis before into that of j, times F_j's factor of T⁰.
  [[nodiscard]] const Quaternion<Real>* into(Axis j, Row row) const { return &into_[j][start(row)]; }
  /// The loop along j with its antiperiodic sign, for the first `margin` places of a line.
  [[nodiscard]] const Quaternion<Real>* loop(Axis j, Row row) const { return &loop_[j][start(row)]; }

 private:
  [[nodiscard]] Index start(Row row) const { return box_.site(0, row.y, row.z).index(); }

  Geometry box_;
  std::array<Storage<Quaternion<Real>>, 3> into_;
  std::array<Storage<Quaternion<Real>>, 3> loop_;
};

/// A work space, and the filter in it. Singlets need frames only with hypercharge: without it, their signs cancel in
/// N_f.
template <std::floating_point Real>
class BatchFilter {
 public:
  using B = Batch<Real>;
  using Spinor = TwoSpinor<B>;
  /// Those of the doublets, and then any of the singlets.
  using Frames = std::vector<FilterFrames<Real>>;
  /// Gets the density along a row of sites, for each field. Several threads call it at once.
  using Sink = std::function<void(Row row, std::span<const B> number)>;

  explicit BatchFilter(const Roster& roster)
      : box_(roster.geometry()),
        shape_(roster.shape()),
        equal_time_(roster.equal_time()),
        strides_(strides_of(roster)),
        space_(strides_.all) {}
  static double bytes(const Roster& roster) { return static_cast<double>(strides_of(roster).all * sizeof(Spinor)); }

  /// For fields that hold ψ(n), of this parity, and ψ(n+1).
  void operator()(const FieldBatch<Real>& psi, int parity, const StepFields<Real>& bosons, double dt,
                  const Frames& frames, const Sink& sink) {
    const Index work = box_.volume() * lanes<Real>;
    parallel_for(box_[axis_z], work, [&](Index z) {
      without_subnormals([&] { along_x_and_y(static_cast<int>(z), psi, parity, bosons, dt, frames); });
    });
    parallel_for(box_[axis_y], work, [&](Index y) { without_subnormals([&] { along_z(static_cast<int>(y), sink); }); });
  }

 private:
  static constexpr int margin = FilterFrames<Real>::margin;

  struct Strides {
    Index y, z, part, all;
  };
  static Strides strides_of(const Roster& roster) {
    const Geometry& box = roster.geometry();
    const Index y = box[axis_x] | 1;
    const Index z = (y * (box[axis_y] + margin)) | 1;
    const Index part = (z * (box[axis_z] + margin)) | 1;
    return {y, z, part, part * roster.shape().slots() * roster.shape().multiplets()};
  }

  [[nodiscard]] int length() const { return box_[axis_x]; }
  Spinor* row_of(int level, int s, int multiplet, Row row) {
    return &space_[(shape_.slot(level, s) * shape_.multiplets() + multiplet) * strides_.part + row.z * strides_.z +
                   row.y * strides_.y];
  }

  /// F_j over its factor of T⁰, at the middle of the five sites from `first` on.
  static Spinor smooth(const Spinor* first, Index stride) {
    const B near(static_cast<Real>(filter_weights[1] / filter_weights[0]));
    const B far(static_cast<Real>(filter_weights[2] / filter_weights[0]));
    return first[2 * stride] + near * (first[stride] + first[3 * stride]) + far * (first[0] + first[4 * stride]);
  }

  /// out[x] = turn[x]·value(x), or without frames `plain` times it.
  template <class Value>
  [[gnu::flatten, gnu::noinline]] static void set(Spinor* out, int count, const Quaternion<Real>* turn, Real plain,
                                                  Value value) {
    if (turn == nullptr) {
      for (int x = 0; x < count; ++x) out[x] = B(plain) * value(x);
    } else {
      for (int x = 0; x < count; ++x) out[x] = convert<B>(turn[x]) * value(x);
    }
  }

  /// Takes a row of one part through F₁. It takes the row that this completes through F₂, and carries both on.
  void take_row(const Spinor* from, Spinor* to, Row row, const FilterFrames<Real>* frames, Spinor* line) const {
    const auto into = [&](Axis j, Row at, Spinor* out, auto value) {
      set(out, length(), frames != nullptr ? frames->into(j, at) : nullptr, filter_weights[0], value);
    };
    const auto carry = [&](Axis j, Row at, Spinor* first, int count, Index stride) {
      const Quaternion<Real>* loop = frames != nullptr ? frames->loop(j, at) : nullptr;
      for (int place = j == axis_x ? 0 : j == axis_y ? at.y : at.z; place < margin; place += box_[j]) {
        set(first + box_[j] * stride, j == axis_x ? std::min(count, margin - place) : count, loop, -1,
            [first](int x) { return first[x]; });
        first += box_[j] * stride;
      }
    };
    into(axis_x, row, line, [from](int x) {
      prefetch(from + x, 4096);
      return from[x];
    });
    carry(axis_x, row, line, length(), 1);
    into(axis_y, row, to, [line](int x) { return smooth(line + x, 1); });
    carry(axis_y, row, to, length(), strides_.y);
    const int end = row.y + 1 < box_[axis_y] ? row.y + 1 - margin : box_[axis_y];
    for (int y = std::max(0, row.y - margin); y < end; ++y) {
      Spinor* done = to + (y - row.y) * strides_.y;
      into(axis_z, {y, row.z}, done, [done, stride = strides_.y](int x) {
        prefetch(done + x + (margin + 1) * stride);
        return smooth(done + x, stride);
      });
      carry(axis_z, {y, row.z}, done, length(), strides_.z);
    }
  }

  void along_x_and_y(int z, const FieldBatch<Real>& psi, int parity, const StepFields<Real>& bosons, double dt,
                     const Frames& frames) {
    auto scratch = FieldBatch<Real>::scratch_for(Layout(box_, shape_));
    Storage<Spinor> line(length() + margin);
    for (Row row{0, z}; row.y < box_[axis_y]; ++row.y) {
      const auto mean = psi.towards_earlier(row, parity, bosons, dt, scratch.data());
      for (const int level : {0, 1}) {
        for (const int s : {1, -1}) {
          for (int p = 0; shape_.has(level, s) && p < shape_.multiplets(); ++p) {
            take_row((level == parity ? psi.multiplets(level, s, row) : mean[s > 0 ? 0 : 1])[p],
                     row_of(level, s, p, row), row,
                     p / shape_.families < std::ssize(frames) ? &frames[p / shape_.families] : nullptr, line.data());
          }
        }
      }
    }
  }

  /// F₃ and the sum over the parts, for the places of one y.
  void along_z(int y, const Sink& sink) {
    Storage<B> number(Index{length()} * box_[axis_z], B(0));
    for (int p = 0; p < shape_.multiplets(); ++p) {
      for (const int level : {0, 1}) {
        for (int z = 0; shape_.has(level, 1) && z < box_[axis_z]; ++z) {
          add_twists(&number[Index{z} * length()], p < shape_.families ? -0.5 : 0.5, row_of(level, 1, p, {y, z}),
                     row_of(equal_time_ ? level : 1 - level, -1, p, {y, z}));
        }
      }
    }
    for (int z = 0; z < box_[axis_z]; ++z) {
      sink({wrapped(y + 2, box_[axis_y]), wrapped(z + 2, box_[axis_z])},
           std::span(number).subspan(Index{z} * length(), length()));
    }
  }

  [[gnu::flatten, gnu::noinline]] void add_twists(B* number, Real factor, const Spinor* a, const Spinor* b) const {
    const Index stride = strides_.z;
    for (int x = 0, end = length(); x < end; ++x) {
      prefetch(a + x + (margin + 1) * stride);
      const Spinor first = smooth(a + x, stride);
      forget_loads();
      prefetch(b + x + (margin + 1) * stride);
      number[wrapped(x + 2, end)] += B(factor) * twist(first, smooth(b + x, stride));
    }
  }

  Geometry box_;
  FieldShape shape_;
  bool equal_time_;
  Strides strides_;
  Storage<Spinor> space_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
