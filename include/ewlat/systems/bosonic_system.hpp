// The gauge and Higgs fields on their own.
#pragma once

#include <ewlat/systems/dynamic_bosons.hpp>

namespace ewlat {

template <Potential V = QuarticPotential>
class BosonicSystem : public detail::DynamicBosons<V> {
 public:
  BosonicSystem(const Model& model, HiggsStart start, Leapfrog integrator, V potential)
      : detail::DynamicBosons<V>(model, start, integrator.dt, std::move(potential)), start_(std::move(start)) {
    rewind();
  }
  BosonicSystem(const Model& model, HiggsStart start, Leapfrog integrator) requires std::same_as<V, QuarticPotential>
      : BosonicSystem(model, std::move(start), integrator, QuarticPotential(model.bosons)) {}

  void advance(Index steps = 1) {
    this->check_advance(steps);
    for (Index left = steps; left > 0; --left) {
      this->drift();
      left > 1 ? this->kick(nullptr, this->dt()) : this->kick_and_publish(nullptr);
    }
    this->publish_fields();
  }

  /// The largest violation of Gauss's law.
  [[nodiscard]] double gauss_residue() const {
    return this->largest_gauss_residue([](Site) { return SU2Algebra<>{}; });
  }

 protected:
  [[nodiscard]] double fermion_vacuum() const { return start_.fermion_vacuum; }

  void rewind() {
    this->fields_.u = GaugeField<>(this->geometry(), SU2Link<>::identity());
    this->fields_.phi = start_.phi;
    this->begin(start_, detail::ChargeField(this->geometry()), nullptr);
  }

  friend detail::Archivist;
  void archive(detail::Archive& file) {
    this->archive_bosons(file);
    detail::archive_field(file, "bosons/start_Phi", start_.phi);
    detail::archive_field(file, "bosons/start_Pi", start_.pi);
    file.parameter("fermion_vacuum", start_.fermion_vacuum);
  }

 private:
  HiggsStart start_;
};

BosonicSystem(const Model&, HiggsStart, Leapfrog)->BosonicSystem<QuarticPotential>;

}  // namespace ewlat
