// The options that asymmetry has beside those of tachyonic.
#pragma once

#include <ewlat/lattice/image.hpp>
#include <filesystem>

#include "common/settings.hpp"

namespace program {

struct PairSettings {
  explicit PairSettings(const GivenValues& given);

  /// The values of tachyonic for one value of the scan, or with none for no scan.
  [[nodiscard]] GivenValues values_at(const std::string& value) const;
  /// The folder of those runs, within `top`.
  [[nodiscard]] std::filesystem::path folder_at(const std::filesystem::path& top, const std::string& value) const;
  /// The values of the scan that have a folder in `top`. Refuses one that holds another scan, or none.
  [[nodiscard]] std::vector<std::string> stored_values(const std::filesystem::path& top) const;

  Settings settings;
  std::vector<std::uint64_t> seeds;
  std::optional<ewlat::MirrorImage> image;
  std::optional<int> ranks;                  ///< for which a dry run is sized
  std::string scan_key;                      ///< empty without a scan
  std::vector<std::string> scan_values{""};  ///< numbers in their shortest form. Without a scan it has one empty text
  GivenValues of_each_run;
};

}  // namespace program
