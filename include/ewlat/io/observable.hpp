// What a column of a table must offer: a name, and a number taken from a system.
#pragma once

#include <concepts>
#include <string_view>

namespace ewlat {
namespace detail {

template <class O>
concept Named = requires(const O& observable) {
  { observable.name } -> std::convertible_to<std::string_view>;
};

}  // namespace detail

template <class O, class S>
concept Observable = detail::Named<O> && requires(O& observable, const S& system) {
  { observable(system) } -> std::convertible_to<double>;
};

}  // namespace ewlat
