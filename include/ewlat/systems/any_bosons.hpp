// Bosons as the engine sees them, whether they follow their equations of motion or a prescribed path.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/core/archive.hpp>
#include <ewlat/systems/model.hpp>
#include <functional>
#include <memory>

namespace ewlat::detail {

/// What may be read after a step, beside N_cs.
enum class Publish { nothing, fields, all };

using ShowBosons = std::function<void(BosonView)>;
/// Gives the fermions' force among the published fields.
using FermionPush = std::function<const FermionForce&()>;

class AnyBosons {
 public:
  AnyBosons(Model model, double dt) : model_(std::move(model)), dt_(dt) {}
  virtual ~AnyBosons() = default;
  [[nodiscard]] virtual std::unique_ptr<AnyBosons> clone() const = 0;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] double dt() const { return dt_; }
  [[nodiscard]] Index step() const { return step_; }
  [[nodiscard]] double first_mh_t() const { return first_mh_t_; }
  [[nodiscard]] double time() const { return time_at(step_); }
  [[nodiscard]] double time_at(Index step) const {
    return first_mh_t_ / model_.bosons.am_h + static_cast<double>(step) * dt_;
  }
  [[nodiscard]] virtual BosonView view() const = 0;
  [[nodiscard]] virtual BothForms<double> chern_simons() const = 0;
  [[nodiscard]] virtual BosonContent content() const = 0;
  /// The fermions start in the vacuum of these.
  [[nodiscard]] virtual Doublets fermion_vacuum() const = 0;

  /// Goes back to step 0.
  virtual void rewind() = 0;
  virtual void take_step(Publish publish) = 0;
  /// Shows the fields of each of the coming steps, and stays where it is. All must be published.
  virtual void preview(Index steps, const ShowBosons& show) const = 0;

  [[nodiscard]] virtual StoredParameters parameters() const {
    const Geometry& box = view().geometry();
    return {{"sites", {1.0 * box[axis_x], 1.0 * box[axis_y], 1.0 * box[axis_z]}},
            {"dt", dt_},
            {"am_h", model_.bosons.am_h},
            {"mh_over_mw", model_.bosons.mh_over_mw},
            {"g2", model_.bosons.g2},
            {"sin2_theta_w", model_.bosons.sin2_theta_w}};
  }
  virtual void save(ArchiveWriter& file) const {
    file.value("step", static_cast<double>(step_));
    file.value("bosons/N_cs", chern_simons().improved);
    file.value("bosons/N_cs_clover", chern_simons().clover);
  }
  void load(const ArchiveReader& file) {
    step_ = file.count("step");
    restore(file, {file.value("bosons/N_cs"), file.value("bosons/N_cs_clover")});
  }

  [[noreturn]] void break_down(Index step, const std::string& reason) const {
    throw Breakdown(text("the evolution broke down at step ", step, " (m_H t = ", model_.bosons.am_h * time_at(step),
                         "): ", reason));
  }

 protected:
  virtual void restore(const ArchiveReader& file, BothForms<double> n_cs) = 0;

  Index step_ = 0;
  double first_mh_t_ = 0;  ///< at step 0

 private:
  Model model_;
  double dt_;
};

/// Those on which fermions can act back.
class ResponsiveBosons : public AnyBosons {
 public:
  using AnyBosons::AnyBosons;

  /// Sets step 0 anew, with the fermions' charge in Gauss's law. After this the bosons cannot be rewound.
  virtual void begin_with(const ChargeField& charge, const FermionForce& force) = 0;
  virtual void take_step_with(const FermionPush& push, Publish publish) = 0;
};

/// A field of doubles has the indices (z, y, x, component).
template <class T>
Shape shape_of(const Lattice<T>& field) {
  const Geometry& box = field.geometry();
  return {box[axis_z], box[axis_y], box[axis_x], count_of<double, T>};
}

/// visit(name, field), which saves it under the prefix.
inline auto field_saver(ArchiveWriter& file, const char* prefix) {
  return [&file, prefix](const std::string& name, const auto& field) {
    file.array(prefix + name, shape_of(field), std::as_bytes(field.values()));
  };
}

inline auto field_loader(const ArchiveReader& file, const char* prefix) {
  return [&file, prefix](const std::string& name, auto& field) {
    file.array(prefix + name, shape_of(field), std::as_writable_bytes(field.values()));
  };
}

}  // namespace ewlat::detail
