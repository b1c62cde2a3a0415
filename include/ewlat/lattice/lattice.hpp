// A field on the lattice, and the threaded loops over its sites. A stencil is a function of a Site that reads
// field[x + j] and field[x - j].
#pragma once

#include <concepts>
#include <ewlat/core/memory.hpp>
#include <ewlat/core/storage.hpp>
#include <ewlat/core/threads.hpp>
#include <ewlat/lattice/geometry.hpp>
#include <ewlat/lattice/simd_site.hpp>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

namespace ewlat {

namespace detail {

/// Asks for a field whose values the caller will set.
struct Unfilled {
  explicit Unfilled() = default;
};

}  // namespace detail

/// One value of type T at each site.
template <std::semiregular T>
class Lattice {
 public:
  [[gnu::noinline]] explicit Lattice(const Geometry& box, const T& value = T{}) : box_(checked(box)) {
    values_.assign(box.volume(), Stored(value));
  }
  [[gnu::noinline]] Lattice(detail::Unfilled /*key*/, const Geometry& box) : box_(checked(box)) {
    if constexpr (std::is_trivially_copyable_v<Stored> || detail::MadeOfBatches<Stored>) {
      values_.resize(box.volume());
    } else {
      values_.assign(box.volume(), Stored{});
    }
  }

  [[nodiscard]] const Geometry& geometry() const { return box_; }

  T& operator[](Site x) { return data()[x.index()]; }
  const T& operator[](Site x) const { return data()[x.index()]; }

  /// For a field that a SimdLoop has packed.
  template <std::floating_point Number>
  T& operator[](detail::BasicSimdSite<Number> x) requires detail::MadeOfBatches<T> {
    return data()[x.index()];
  }
  template <std::floating_point Number>
  T operator[](detail::BasicSimdSite<Number> x) const requires detail::MadeOfBatches<T> {
    return x.read(data()[x.index()]);
  }

  /// All values, in the order of Site::index.
  [[nodiscard]] std::span<T> values() { return {data(), values_.size()}; }
  [[nodiscard]] std::span<const T> values() const { return {data(), values_.size()}; }

 private:
  /// A vector of bool would pack its values into bits, which threads cannot write side by side.
  struct Flag {
    Flag() = default;
    explicit Flag(bool set) : value(set) {}
    bool value;
  };
  using Stored = std::conditional_t<std::same_as<T, bool>, Flag, T>;

  static Geometry checked(const Geometry& box) {
    detail::require_memory("a field on sites = " + box.name(), static_cast<double>(box.volume()) * sizeof(T));
    return box;
  }

  [[nodiscard]] T* data() { return reinterpret_cast<T*>(values_.data()); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(values_.data()); }

  Geometry box_;
  detail::Storage<Stored> values_;
};

/// One value on each link: field[j][x] belongs to the link from x to x+j.
template <std::semiregular T>
class LinkField {
 public:
  explicit LinkField(const Geometry& box, const T& value = T{})
      : along_{Lattice<T>(box, value), Lattice<T>(box, value), Lattice<T>(box, value)} {}
  explicit LinkField(std::array<Lattice<T>, 3> along) : along_(std::move(along)) {}

  [[nodiscard]] const Geometry& geometry() const { return along_[0].geometry(); }

  Lattice<T>& operator[](Axis j) { return along_[j]; }
  const Lattice<T>& operator[](Axis j) const { return along_[j]; }

 private:
  std::array<Lattice<T>, 3> along_;
};

namespace detail {

/// What a formula gives at a site.
template <class Formula, class At = Site>
using ValueOf = std::remove_cvref_t<std::invoke_result_t<Formula, At>>;

/// What those values add up to. The sum of truth values is their count.
template <class Term>
using SumOf = std::conditional_t<std::same_as<ValueOf<Term>, bool>, Index, ValueOf<Term>>;

/// Calls visit(x) along one row of sites. Whatever `visit` calls is inlined, so that a formula costs no calls.
template <class Visit>
[[gnu::flatten]] void visit_row(const Geometry& box, Index row, const Visit& visit) {
  const auto x2 = static_cast<int>(row % box[axis_y]);
  const auto x3 = static_cast<int>(row / box[axis_y]);
  for (int x1 = 0; x1 < box[axis_x]; ++x1) visit(box.site(x1, x2, x3));
}

inline Range all_rows(const Geometry& box) { return {0, Index{box[axis_y]} * box[axis_z]}; }

template <class Visit>
void visit_rows(const Geometry& box, Range rows, const Visit& visit) {
  parallel_for(rows.size(), rows.size() * box[axis_x], [&](Index i) { visit_row(box, rows.begin + i, visit); });
}

/// term(x) combined along each of the rows, from a value-initialised start.
template <class Term, class Combine>
auto reduce_each_row(const Geometry& box, Range rows, const Term& term, const Combine& combine) {
  using Value = SumOf<Term>;
  Storage<Value> results(rows.size());
  parallel_for(rows.size(), rows.size() * box[axis_x], [&](Index i) {
    Value result{};
    visit_row(box, rows.begin + i, [&](Site x) { result = combine(result, term(x)); });
    results[i] = result;
  });
  return results;
}

/// term(x) combined over all sites, in an order that does not depend on the threads.
template <class Term, class Combine>
auto reduce_sites(const Geometry& box, const Term& term, const Combine& combine) {
  SumOf<Term> result{};
  for (const auto& row : reduce_each_row(box, all_rows(box), term, combine)) result = combine(result, row);
  return result;
}

/// The largest term(x), which must not be negative. A NaN wins.
template <std::invocable<Site> Term>
double largest_over_sites(const Geometry& box, const Term& term) {
  return reduce_sites(box, term, [](double a, double b) { return a > b || std::isnan(a) ? a : b; });
}

}  // namespace detail

/// Calls visit(x) at every site, on all threads. It may write to site x of any field that it does not read elsewhere.
template <std::invocable<Site> Visit>
void for_each_site(const Geometry& box, const Visit& visit) {
  detail::visit_rows(box, detail::all_rows(box), visit);
}

/// Σ_x term(x), on all threads. The result does not depend on their number. A term that is a bool gives the count.
template <std::invocable<Site> Term>
detail::SumOf<Term> sum_over_sites(const Geometry& box, const Term& term) {
  return detail::reduce_sites(box, term, std::plus<>{});
}

/// The field whose value at x is formula(x).
template <std::invocable<Site> Formula>
Lattice<detail::ValueOf<Formula>> make_lattice(const Geometry& box, const Formula& formula) {
  Lattice<detail::ValueOf<Formula>> field(detail::Unfilled{}, box);
  for_each_site(box, [&](Site x) { field[x] = formula(x); });
  return field;
}

}  // namespace ewlat
