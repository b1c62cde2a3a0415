// The topology of a field once its short waves have been flowed away. In the broken phase a long flow ends in a vacuum,
// where N_cs and N_w are the same integer.
#pragma once

#include <ewlat/bosons/flow.hpp>
#include <ewlat/measure/columns.hpp>
#include <memory>

namespace ewlat::inline EWLAT_SIMD {

struct CooledTopology {
  double chern_simons;  ///< the system's N_cs, plus its change along the flow
  double winding;       ///< N_w of the flowed Φ
};

/// After a flow time τ, in lattice units. The system stays as it is.
template <detail::WithFields S>
CooledTopology cooled_topology(const S& system, double tau) {
  GradientFlow flow(system);
  flow.advance(tau);
  return {flow.chern_simons(), static_cast<double>(winding_number(flow.fields().phi))};
}

/// Makes the columns N_cs_cooled and N_w_cooled. Where both stand in a table, they share one flow for each row.
class CooledColumns {
  /// A result, until the other column has had it too.
  struct Kept {
    const void* system = nullptr;
    Index step = 0;
    double chern_simons = 0;
    std::string_view reader;
    CooledTopology topology{};
  };

 public:
  class Column {
   public:
    template <detail::WithFields S>
    double operator()(const S& system) const {
      if (kept_->system == &system && kept_->step == system.step() && kept_->chern_simons == system.chern_simons() &&
          kept_->reader != name) {
        kept_->system = nullptr;
      } else {
        *kept_ = {&system, system.step(), system.chern_simons(), name, cooled_topology(system, tau_)};
      }
      return kept_->topology.*value_;
    }

    std::string_view name;

   private:
    friend class CooledColumns;
    Column(const CooledColumns& cooling, std::string_view called, double CooledTopology::*value)
        : name(called), tau_(cooling.tau_), value_(value), kept_(cooling.kept_) {}

    double tau_;
    double CooledTopology::*value_;
    std::shared_ptr<Kept> kept_;
  };

  /// Runs that go side by side each need their own.
  explicit CooledColumns(double tau) : tau_(tau) { detail::require_within("the flow time", tau, 0.0, 1e7); }

  [[nodiscard]] Column chern_simons() const { return {*this, "N_cs_cooled", &CooledTopology::chern_simons}; }
  [[nodiscard]] Column winding() const { return {*this, "N_w_cooled", &CooledTopology::winding}; }

 private:
  double tau_;
  std::shared_ptr<Kept> kept_ = std::make_shared<Kept>();
};

}  // namespace ewlat::inline EWLAT_SIMD
