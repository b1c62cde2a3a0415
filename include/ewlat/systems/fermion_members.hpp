// The members by which a system shows the fermions that it owns. They hold no state. With several ranks, all of them
// must call each member.
#pragma once

#include <ewlat/systems/fermions.hpp>
#include <string>

namespace ewlat {

/// Names a measurement that a system tracks.
struct TrackedMeasurement {
  std::string name;
};

namespace detail::inline EWLAT_SIMD {

template <class Form, class Field>
concept BilinearOf = std::is_invocable_r_v<double, Form&, const Field&, const Field&>;

template <class Form, class Field>
concept BilinearsOf = std::copy_constructible<Form> &&
    std::is_invocable_r_v<std::vector<double>, Form&, const Field&, const Field&, const BosonFields<>&>;

/// Owner::fermions(Internal) must give its Fermions, and Owner::fields() its bosons.
template <class Owner>
class FermionMembers {
 public:
  /// N_f = (B+L)/2, less its value at step 0. The anomaly says that it is N_cs times the number of families.
  [[nodiscard]] double fermion_number() const { return owned().totals().mean[Fermions::number]; }
  /// Its standard error: 0 for Exact, and NaN for one replica or one pair.
  [[nodiscard]] double fermion_number_error() const { return owned().totals().error[Fermions::number]; }
  /// ⟨ψ†hψ⟩, less its value at step 0. With staggered time it is NaN, except with back-reaction, and for pairs that
  /// ride in dynamical bosons.
  [[nodiscard]] double fermion_energy() const { return owned().totals().mean[Fermions::energy]; }
  [[nodiscard]] double fermion_energy_error() const { return owned().totals().error[Fermions::energy]; }

  /// B and L, less their values at step 0. With one colour each equals N_f. With three, the anomaly makes each N_f/2.
  [[nodiscard]] double baryon_number() const { return owned().totals().mean[Fermions::baryons]; }
  [[nodiscard]] double baryon_number_error() const { return owned().totals().error[Fermions::baryons]; }
  [[nodiscard]] double lepton_number() const { return owned().totals().mean[Fermions::leptons]; }
  [[nodiscard]] double lepton_number_error() const { return owned().totals().error[Fermions::leptons]; }

  /// Its sum over the sites is fermion_number(). It needs the whole ensemble in one pass.
  [[nodiscard]] Lattice<double> fermion_number_density() const { return owned().number_density(owner().fields()); }

  /// ⟨form(ψ(n), ψ(n+1))⟩, for any `form` that is bilinear in ψ† and ψ. It needs the leapfrog, and one pass.
  template <int Nflavour, BilinearOf<Lattice<WilsonFermion<Nflavour>>> Form>
  [[nodiscard]] double expectation(Form form) const {
    const auto as_vector = [&](const auto& now, const auto& next, const BosonFields<>& /*bosons*/) {
      return std::vector<double>(1, form(now, next));
    };
    return owned().expectation(on_copies<Nflavour>(as_vector), owner().fields());
  }

  /// Adds a measurement of `size` bilinears: form(ψ(n), ψ(n+1), bosons at n) gives them for one field. It needs the
  /// leapfrog. With several passes, evolve() banks it at the measured steps that are multiples of `every`, and at the
  /// last. Call this before evolve() and before load_checkpoint().
  template <int Nflavour, BilinearsOf<Lattice<WilsonFermion<Nflavour>>> Form>
  TrackedMeasurement track(const std::string& name, Index size, Form form, Index every = 1) {
    Fermions& fermions = static_cast<Owner&>(*this).fermions(Internal{});
    fermions.track(Fermions::probe_of(name, size, on_copies<Nflavour>(std::move(form))), every);
    return {name};
  }

  /// Makes a tracked measurement at the present step.
  [[nodiscard]] FermionEstimate estimate(const TrackedMeasurement& measurement) const {
    return owned().estimate(measurement.name, owner().fields());
  }

  [[nodiscard]] const Footprint& footprint() const { return owned().footprint(); }
  [[nodiscard]] const Ranks& ranks() const { return owned().ranks(); }

 private:
  [[nodiscard]] const Owner& owner() const { return static_cast<const Owner&>(*this); }
  [[nodiscard]] const Fermions& owned() const { return owner().fermions(Internal{}); }

  template <int Nflavour, class Form>
  [[nodiscard]] Fermions::Form on_copies(Form form) const {
    owned().check_form(Nflavour);
    return [form = std::move(form)](const FieldCopy& copy, Index field, Index n, const BosonFields<>& bosons) mutable {
      return form(copy.level<Nflavour>(field, n), copy.level<Nflavour>(field, n + 1), bosons);
    };
  }
};

}  // namespace detail::inline EWLAT_SIMD
}  // namespace ewlat
