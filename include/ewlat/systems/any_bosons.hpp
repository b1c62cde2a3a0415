// Bosons as the engine sees them, whether they follow their equations of motion or a prescribed path.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/bosons/view.hpp>
#include <ewlat/lattice/archived.hpp>
#include <ewlat/systems/doubts.hpp>
#include <functional>
#include <memory>

namespace ewlat::detail {

using ShowBosons = std::function<void(const BosonView&)>;
/// Gives the fermions' force among the present fields.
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
  [[nodiscard]] virtual const Geometry& geometry() const = 0;
  [[nodiscard]] virtual BosonView view() const = 0;
  [[nodiscard]] virtual BothForms<double> chern_simons() const = 0;
  [[nodiscard]] virtual BosonContent content() const = 0;
  /// Those that can be told before the run.
  [[nodiscard]] virtual Doubts doubts() const { return {}; }
  /// The fermions start in the vacuum of these.
  [[nodiscard]] virtual Doublets fermion_vacuum() const = 0;

  /// Goes back to step 0.
  virtual void rewind() = 0;
  /// Frees the memory that rewind() and fermion_vacuum() need.
  virtual void forget_start() {}
  /// Unless a step is `observed`, only view() may be read after it.
  virtual void take_step(bool observed) = 0;
  /// Shows the fields of each of the coming steps, and stays where it is.
  virtual void preview(Index steps, const ShowBosons& show) const = 0;

  [[nodiscard]] virtual StoredParameters parameters() const {
    const Geometry& box = geometry();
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
  void load(const ArchiveReader& file, bool with_fermions) {
    step_ = file.count("step");
    restore(file, {file.value("bosons/N_cs"), file.value("bosons/N_cs_clover")}, with_fermions || step_ == 0);
  }

  [[noreturn]] void break_down(Index step, const std::string& reason) const {
    throw Breakdown(text("the evolution broke down at step ", step, " (m_H t = ", model_.bosons.am_h * time_at(step),
                         "): ", reason));
  }

 protected:
  virtual void restore(const ArchiveReader& file, BothForms<double> n_cs, bool needs_start) = 0;

  Index step_ = 0;
  double first_mh_t_ = 0;  ///< at step 0
  Model model_;

 private:
  double dt_;
};

/// Those on which fermions can act back.
class ResponsiveBosons : public AnyBosons {
 public:
  using AnyBosons::AnyBosons;

  /// Sets step 0 anew, with the fermions' charge in Gauss's law. After this the bosons cannot be rewound.
  virtual void begin_with(const ChargeField& charge, const FermionForce& force) = 0;
  virtual void take_step_with(const FermionPush& push, bool observed) = 0;
};

}  // namespace ewlat::detail
