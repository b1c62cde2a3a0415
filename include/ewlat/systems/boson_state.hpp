// What every system knows of its bosons, whether they are prescribed or follow their equations of motion.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/core/archive.hpp>
#include <ewlat/systems/integrators.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat::detail {

class BosonState {
 public:
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Geometry& geometry() const { return fields_.geometry(); }
  [[nodiscard]] double dt() const { return dt_; }

  /// n. All observables belong to this step.
  [[nodiscard]] Index step() const { return step_; }
  /// n dt, in lattice units.
  [[nodiscard]] double time() const { return static_cast<double>(step_) * dt_; }

  /// U and Φ.
  [[nodiscard]] const BosonFields<>& fields() const { return fields_; }
  /// N_cs since step 0, with the improved and with the plain E·B.
  [[nodiscard]] double chern_simons() const { return integral_.value().improved; }
  [[nodiscard]] double chern_simons_clover() const { return integral_.value().clover; }

 protected:
  BosonState(const Geometry& box, Model model, double dt)
      : model_(checked(box, std::move(model), dt)), dt_(dt), fold_(box), fields_(box), integral_(fold_) {}

  void check_advance(Index steps) const { require_within("steps", steps, 0, limits::steps - step_); }

  [[noreturn]] void break_down(const std::string& reason) const {
    throw Breakdown(
        text("the evolution broke down at step ", step_, " (m_H t = ", model_.bosons.am_h * time(), "): ", reason));
  }

  /// Returns N_cs, from which the caller restarts the integral once it has the links.
  BothForms<double> archive_state(Archive& file) {
    const std::array<double, 3> sides{1.0 * geometry()[axis_x], 1.0 * geometry()[axis_y], 1.0 * geometry()[axis_z]};
    file.parameter("sites", sides);
    file.parameter("dt", dt_);
    file.parameter("am_h", model_.bosons.am_h);
    file.parameter("mh_over_mw", model_.bosons.mh_over_mw);
    file.parameter("g2", model_.bosons.g2);
    file.value("step", step_);
    BothForms<double> n_cs = integral_.value();
    file.value("bosons/N_cs", n_cs.improved);
    file.value("bosons/N_cs_clover", n_cs.clover);
    return n_cs;
  }

  Model model_;
  double dt_;
  Index step_ = 0;
  Fold fold_;
  BosonFields<> fields_;
  ChernSimonsIntegral integral_;

 private:
  static Model checked(const Geometry& box, Model model, double dt) {
    check(model.bosons);
    check_time_step(dt);
    const double room = boson_bytes(box) < 0.25 * gigabyte ? unlimited : available_memory();
    if (boson_bytes(box) > room) refuse_memory(box, room, "", boson_bytes);
    return model;
  }
};

/// Saves or loads a field of doubles, with the indices (z, y, x, component).
template <class T>
void archive_field(Archive& file, const std::string& name, Lattice<T>& field) {
  const Geometry& box = field.geometry();
  file.array(name, {box[axis_z], box[axis_y], box[axis_x], sizeof(T) / sizeof(double)},
             std::as_writable_bytes(field.values()));
}

template <class T>
void archive_field(Archive& file, const std::string& name, LinkField<T>& field) {
  for (const Axis j : axes) archive_field(file, text(name, '_', "xyz"[j]), field[j]);
}

}  // namespace ewlat::detail
