// What tachyonic starts from: the draw of a seed, the fields in a file, or a thermal state.
#pragma once

#include <ewlat/bosons/start.hpp>

#include "common/plan.hpp"
#include "scalar_settings.hpp"

namespace program {

class StartChoice {
 public:
  /// Before the Plan is made, since a file sets the sites.
  StartChoice(Settings& settings, const ewlat::Ranks& ranks);

  /// Adds the memory of the start to a plan, before its footprint is found.
  void make_room(Plan& plan) const;
  /// Makes the checks, and reads the file.
  void complete(Settings& settings, Plan& plan, const ScalarSector& scalars, ewlat::MirrorImage image);

  [[nodiscard]] bool is_draw() const { return !given_ && !thermal_; }
  /// In lattice units, if a thermal state must be made. One that a checkpoint will replace need not be.
  [[nodiscard]] std::optional<double> temperature() const { return temperature_; }
  /// The fields of the file, or null.
  template <class Start>
  [[nodiscard]] const Start* fields() const {
    return fields_ ? &std::get<Start>(*fields_) : nullptr;
  }

 private:
  using AnyStart = std::variant<ewlat::ScalarStart<1, 0>, ewlat::ScalarStart<1, 1>, ewlat::ScalarStart<2, 0>>;

  template <class Fields>
  void read_file(const Settings& settings, Plan& plan);

  bool from_checkpoint_;
  bool thermal_;
  bool given_ = false;
  std::optional<std::filesystem::path> file_;  ///< none if a checkpoint is all that is left of it
  std::optional<double> temperature_;
  std::shared_ptr<const AnyStart> fields_;
};

}  // namespace program
