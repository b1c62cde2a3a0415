// Loops over the sites with SIMD, and the layout of the fields that they work on.
//
// The box is cut along z into one slab for each lane, and the slabs are laid on top of each other. A *packed* field is
// an ordinary Lattice on one slab, whose values are made of SimdReal. So a formula written for doubles runs on it
// unchanged. Where the lanes do not divide L₃, the last slabs run on periodically and hold copies.
//
// The *halo* is `reach` further layers below and above the slab. They hold copies of its neighbours, and must be
// updated whenever the field has changed. One last layer holds NaN, so that a stencil that reaches too far shows it.
//
// A *folded* loop has no halo. It needs a slab whose thickness divides L₃. A neighbour in the next slab is then in the
// first or the last layer, with the lanes permuted. Only a field that is const can be read there.
#pragma once

#include <array>
#include <ewlat/core/simd.hpp>
#include <ewlat/lattice/field_view.hpp>
#include <limits>

namespace ewlat {
namespace detail {

/// T with the number type To in place of From. T is that number, a std::array, or a template with it as one argument.
template <class T, class From, class To>
struct Rebind;
template <class From, class To>
struct Rebind<From, From, To> {
  using type = To;
};
template <template <class> class Value, class T, class From, class To>
requires(!std::same_as<Value<T>, From>) struct Rebind<Value<T>, From, To> {
  using type = Value<typename Rebind<T, From, To>::type>;
};
template <class T, std::size_t size, class From, class To>
struct Rebind<std::array<T, size>, From, To> {
  using type = std::array<typename Rebind<T, From, To>::type, size>;
};

}  // namespace detail

namespace detail::inline EWLAT_SIMD {

/// The loop whose lanes hold numbers of this type. Plain fields and sums are always of doubles.
template <std::floating_point Number>
class BasicSimdLoop {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;
  template <class Packed>
  using PlainOf = typename Rebind<Packed, Real, double>::type;
  template <class Plain>
  using PackedOf = typename Rebind<Plain, double, Real>::type;

 public:
  /// For stencils that go at most `reach` sites along z.
  explicit BasicSimdLoop(const Geometry& box, int reach = 2) : BasicSimdLoop(box, Layers{checked(reach)}) {}
  /// The same as a folded loop, if the box allows one.
  static BasicSimdLoop lean(const Geometry& box) {
    return {box, Layers{box[axis_z] % divide_up(box[axis_z], width) == 0 ? 0 : 2}};
  }

  [[nodiscard]] const Geometry& geometry() const { return box_; }
  /// The geometry of a packed field.
  [[nodiscard]] const Geometry& slab() const { return slab_; }

  /// Calls visit(x) for all sites, on all threads. update_halo() must follow for each field that it writes to.
  template <std::invocable<At> Visit>
  void for_each(const Visit& visit) const {
    // By y first, so that all the neighbours of a row were met a short while ago, and by this thread.
    parallel_for(slab_[axis_y], inner_rows().size() * slab_[axis_x], [&](Index y) {
      for (Index row = inner_rows().begin + y; row < inner_rows().end; row += slab_[axis_y])
        visit_row(slab_, row, on_slab(visit));
    });
  }

  /// Σ_x term(x), as a plain value. The order depends on neither the threads nor the SIMD width.
  template <std::invocable<At> Term, class Plain = PlainOf<ValueOf<Term, At>>>
  [[nodiscard]] Plain sum(const Term& term) const {
    return total(reduce_each_row(slab_, inner_rows(), on_slab(term), std::plus<>{}));
  }

  /// The packed field whose value at x is formula(x).
  template <std::invocable<At> Formula>
  [[nodiscard]] Lattice<ValueOf<Formula, At>> make(const Formula& formula) const {
    Lattice<ValueOf<Formula, At>> field(slab_);
    for_each([&](At x) { field[x] = formula(x); });
    seal(field);
    return field;
  }

  /// The values of a plain field at the sites that x stands for.
  template <class Plain>
  [[nodiscard]] PackedOf<Plain> load(const Lattice<Plain>& from, At x) const {
    return gather([&](Site site) { return from[site]; }, x);
  }

  /// The reverse, for the x of a loop itself and not for its neighbours.
  template <class Plain>
  void store(const PackedOf<Plain>& value, Lattice<Plain>& to, At x) const {
    for (int lane = 0, z = x.at_[axis_z] - reach_; z < box_[axis_z]; ++lane, z += layers_) {
      to[box_.site(x.at_[axis_x], x.at_[axis_y], z)] = get_lane<Plain, Number>(value, lane);
    }
  }

  /// Copies a plain field to a packed one, with its halo.
  template <class Plain>
  void pack(const Lattice<Plain>& from, Lattice<PackedOf<Plain>>& to) const {
    check(from.geometry(), to.geometry());
    assign(to, [&](Site site) { return from[site]; });
  }
  /// The same for the plain values formula(site).
  template <MadeOfBatches Packed, std::invocable<Site> Formula>
  void assign(Lattice<Packed>& to, const Formula& formula) const {
    for_each([&](At x) { to[x] = gather(formula, x); });
    seal(to);
  }
  template <class Plain>
  void pack(const LinkField<Plain>& from, LinkField<PackedOf<Plain>>& to) const {
    for (const Axis j : axes) pack(from[j], to[j]);
  }
  /// The same into a new Lattice or LinkField.
  template <template <class> class Field, class Plain>
  [[nodiscard]] Field<PackedOf<Plain>> pack(const Field<Plain>& from) const {
    Field<PackedOf<Plain>> to(slab_);
    pack(from, to);
    return to;
  }

  /// Copies a packed field to a plain one.
  template <class Plain>
  void unpack(const Lattice<PackedOf<Plain>>& from, Lattice<Plain>& to) const {
    check(to.geometry(), from.geometry());
    for_each([&](At x) { store(from[x], to, x); });
  }
  template <class Plain>
  void unpack(const LinkField<PackedOf<Plain>>& from, LinkField<Plain>& to) const {
    for (const Axis j : axes) unpack(from[j], to[j]);
  }
  template <template <class> class Field, class Packed>
  [[nodiscard]] Field<PlainOf<Packed>> unpack(const Field<Packed>& from) const {
    Field<PlainOf<Packed>> to(box_);
    unpack(from, to);
    return to;
  }

  /// A packed field, to be read at the sites of the box without a copy.
  template <MadeOfBatches Packed>
  [[nodiscard]] FieldView<PlainOf<Packed>> view(const Lattice<Packed>& field) const {
    return {box_, {width, layers_, reach_, std::same_as<Number, float>}, field.values().data()};
  }

  /// Brings the halos of these packed fields up to date: all their layers, or only the nearest `depth`.
  template <MadeOfBatches... Packed>
  void update_halo(int depth, Lattice<Packed>&... fields) const {
    if (reach_ == 0) return;
    require_within("depth", depth, 1, reach_);
    (check(box_, fields.geometry()), ...);
    parallel_for(2 * depth, 2 * depth * area(), [&](Index i) {
      const auto layer = static_cast<int>(reach_ - depth + (i < depth ? i : layers_ + i));
      (fill_rows(fields, layer, {0, box_[axis_y]}), ...);
    });
  }
  template <MadeOfBatches... Packed>
  void update_halo(Lattice<Packed>&... fields) const {
    update_halo(reach_, fields...);
  }
  template <MadeOfBatches Packed>
  void update_halo(LinkField<Packed>& field) const {
    update_halo(field[axis_x], field[axis_y], field[axis_z]);
  }

 private:
  friend class Sweep<Number>;

  static constexpr int width = lanes<Number>;

  BasicSimdLoop(const Geometry& box, Layers halo)
      : box_(box),
        reach_(halo.count),
        layers_(static_cast<int>(divide_up(box[axis_z], width))),
        slab_(box[axis_x], box[axis_y], Layers{reach_ == 0 ? layers_ : layers_ + 2 * reach_ + 1}),
        heights_(slab_[axis_z]),
        shifts_(reach_ == 0 ? box[axis_z] / layers_ : 1) {
    for (int lane = 0; lane < width; ++lane) {
      for (int layer = 0; layer < slab_[axis_z]; ++layer)
        set_number(heights_[layer], lane, static_cast<Number>(modulo(lane * layers_ + layer - reach_, box[axis_z])));
      for (int n = 0; n < std::ssize(shifts_); ++n)
        shifts_[n].from[lane] = n == 0 ? lane : (lane + n) % static_cast<int>(shifts_.size());
    }
  }

  static int checked(int reach) {
    require_within("reach", reach, 1, 64);
    return reach;
  }
  void check(const Geometry& plain, const Geometry& packed) const {
    if (plain == box_ && packed == slab_) return;
    throw InvalidInput(text("this SimdLoop is for sites = ", box_.name(), " and reach = ", reach_,
                            ", but it was given a field of another shape"));
  }

  [[nodiscard]] Index area() const { return Index{box_[axis_x]} * box_[axis_y]; }
  [[nodiscard]] Range inner_rows() const {
    return {Index{reach_} * box_[axis_y], Index{reach_ + layers_} * box_[axis_y]};
  }
  [[nodiscard]] int height(int layer, int lane) const {
    return static_cast<int>(number<Number>(heights_[layer], lane));
  }

  template <class Formula>
  [[nodiscard]] auto on_slab(const Formula& formula) const {
    const typename At::Stack stack{heights_.data(), shifts_.data(), static_cast<int>(shifts_.size())};
    return [&formula, stack](Site x) { return formula(At(x, stack)); };
  }

  template <class Formula>
  [[nodiscard]] PackedOf<ValueOf<Formula>> gather(const Formula& formula, At x) const {
    const Real heights = x[axis_z];
    PackedOf<ValueOf<Formula>> value;
    for (int lane = 0; lane < width; ++lane) {
      const auto z = static_cast<int>(number<Number>(heights, lane));
      set_lane<Number>(value, lane, formula(box_.site(x.at_[axis_x], x.at_[axis_y], z)));
    }
    return value;
  }

  /// From the sum along each of the inner rows.
  template <class Packed>
  [[nodiscard]] PlainOf<Packed> total(const Storage<Packed>& rows) const {
    PlainOf<Packed> sum{};
    for (Index row = 0; row < all_rows(box_).size(); ++row)
      sum = sum +
            get_lane<PlainOf<Packed>, Number>(rows[row % std::ssize(rows)], static_cast<int>(row / std::ssize(rows)));
    return sum;
  }

  template <class Packed>
  static std::span<Number> numbers_of(Lattice<Packed>& field) {
    return {reinterpret_cast<Number*>(field.values().data()), field.values().size() * count_of<Number, Packed>};
  }

  /// Fills the halo and the layer of NaN.
  template <class Packed>
  void seal(Lattice<Packed>& field) const {
    if (reach_ == 0) return;
    update_halo(field);
    const std::span<Number> numbers = numbers_of(field);
    for (Number& number : numbers.last(numbers.size() / slab_[axis_z]))
      number = std::numeric_limits<Number>::quiet_NaN();
  }

  /// Copies these rows of one layer of the halo from their homes.
  template <class Packed>
  void fill_rows(Lattice<Packed>& field, int layer, Range rows) const {
    const Index row = Index{slab_[axis_x]} * count_of<Number, Packed>;
    fill(numbers_of(field).subspan(rows.begin * row), rows.size() * row, field.geometry()[axis_y] * row, layer);
  }
  void fill(std::span<Number> numbers, Index size, Index stride, int layer) const {
    const std::span<Number> to = numbers.subspan(layer * stride, size);
    const auto home = [&](int z) { return numbers.data() + (z % layers_ + reach_) * stride; };
    if (layers_ * width == box_[axis_z]) {  // all lanes come from one layer
      LaneOrder<Number> order{};
      for (int lane = 0; lane < width; ++lane) order.from[lane] = height(layer, lane) / layers_;
      const auto* from = reinterpret_cast<const Real*>(home(height(layer, 0)));
      for (Index i = 0; i < size / width; ++i) reinterpret_cast<Real*>(to.data())[i] = permuted(from[i], order);
      return;
    }
    std::array<const Number*, width> from{};
    for (int lane = 0; lane < width; ++lane) from[lane] = home(height(layer, lane)) + height(layer, lane) / layers_;
    for (Index i = 0; i < size; i += width) {
      std::array<Number, width> batch{};
#pragma GCC unroll 16
      for (int lane = 0; lane < width; ++lane) batch[lane] = from[lane][i];
      std::copy_n(batch.begin(), width, &to[i]);
    }
  }

  Geometry box_;
  int reach_;   ///< 0 if the loop is folded
  int layers_;  ///< of the slab, without its halo
  Geometry slab_;
  std::vector<Real> heights_;  ///< the z in the box of each layer
  std::vector<LaneOrder<Number>> shifts_;
};

}  // namespace detail::inline EWLAT_SIMD

inline namespace EWLAT_SIMD {

using SimdLoop = detail::BasicSimdLoop<double>;

}  // namespace EWLAT_SIMD
}  // namespace ewlat
