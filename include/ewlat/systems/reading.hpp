// Reads the bosons of any system, without asking one of the library's to keep plain copies of them.
#pragma once

#include <ewlat/bosons/view.hpp>
#include <ewlat/systems/system.hpp>

namespace ewlat::detail {

template <class S>
concept WithFields = System<S> && requires(const S& system) {
  { system.fields().phi } -> std::convertible_to<const HiggsField<>&>;
};

template <class S>
using FieldsIn = std::remove_cvref_t<decltype(std::declval<const S&>().fields())>;

/// read(view of its fields).
template <WithFields S, std::invocable<BosonView> Read>
auto with_view(const S& system, const Read& read) {
  if constexpr (KeptPacked<S>) {
    return read(bosons_of(system).view());
  } else if constexpr (std::convertible_to<FieldsIn<S>, BosonView>) {
    return read(system.fields());
  } else {
    return read(BosonView(system.fields().phi));
  }
}

/// fields() and momenta(), as copies that the caller owns where the system has none.
template <System S>
decltype(auto) fields_of(const S& system) {
  if constexpr (KeptPacked<S>) {
    return bosons_of(system).packed().fields();
  } else {
    return system.fields();
  }
}
template <System S>
auto momenta_of(const S& system) {
  if constexpr (KeptPacked<S>) {
    return bosons_of(system).packed().momenta({}, nullptr);
  } else {
    return system.momenta();
  }
}

/// A user's own system may have its momenta at the steps, and no member to say so.
template <System S>
auto momenta_at_step(const S& system) {
  if constexpr (requires { system.momenta_at_step(); }) {
    return system.momenta_at_step();
  } else {
    return system.momenta();
  }
}

}  // namespace ewlat::detail
