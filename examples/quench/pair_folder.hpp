// The folder of many quenches with one set of parameters. Each run is a folder of tachyonic within it.
#pragma once

#include <ewlat/many/pairs.hpp>
#include <filesystem>
#include <set>

#include "common/progress.hpp"
#include "quench_plan.hpp"

namespace program {

class PairFolder {
 public:
  /// `given` are values of tachyonic. It writes nothing, and refuses a folder that has runs with other parameters.
  /// `neighbours` is the number of processes that share this machine.
  PairFolder(std::filesystem::path path, GivenValues given, std::optional<ewlat::MirrorImage> image, int neighbours);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// For a folder whose name is found only when it is made.
  void move_to(std::filesystem::path path) { path_ = std::move(path); }

  [[nodiscard]] ewlat::MirrorImage image() const { return image_; }
  /// That of the runs which are no image.
  [[nodiscard]] const QuenchPlan& quench() const { return plain_.quench; }
  [[nodiscard]] const Settings& settings() const { return plain_.settings; }
  /// How many runs a process holds at a time: one for each thread, if the memory allows.
  [[nodiscard]] int at_once() const { return at_once_; }

  [[nodiscard]] bool is_finished(const ewlat::QuenchLabel& label) const { return finished_.contains(label.name()); }

  /// Reads the run if it is finished. Otherwise it makes it, or goes on with it, until a signal comes or `clock`
  /// reaches the time limit. Many threads may call this at once.
  [[nodiscard]] std::optional<ewlat::ObservableTable> run(const ewlat::QuenchLabel& label,
                                                          const Stopwatch& clock) const;

 private:
  /// The runs of one image, which differ only in their seed.
  struct Kind {
    Kind(GivenValues given, ewlat::MirrorImage image, int neighbours);

    [[nodiscard]] Settings settings_for(std::uint64_t seed) const;

    Settings settings;
    QuenchPlan quench;
  };

  [[nodiscard]] const Kind& kind_of(const ewlat::QuenchLabel& label) const;
  void check_stored_runs();

  std::filesystem::path path_;
  GivenValues given_;
  Kind plain_;
  ewlat::MirrorImage image_;
  Kind mirrored_;
  int at_once_ = 1;
  std::set<std::string> finished_;
};

}  // namespace program
