// Ranks that are threads of this process, so that the library's tests need no launcher.
#pragma once

#include <barrier>
#include <future>

#include "support.hpp"

namespace support {

class ThreadRanks final : public Ranks {
 public:
  /// What work(ranks) gives on each of so many ranks.
  template <class Work>
  static auto run(int size, const Work& work) {
    Meeting meeting(size);
    using Result = std::invoke_result_t<Work, std::shared_ptr<const Ranks>>;
    std::vector<std::future<Result>> running;
    running.reserve(size);
    for (int rank = 0; rank < size; ++rank) {
      running.push_back(std::async(std::launch::async, [&, rank] {
        set_threads(1);
        return work(std::shared_ptr<const Ranks>(new ThreadRanks(meeting, rank)));
      }));
    }
    std::vector<Result> results;
    results.reserve(size);
    for (auto& result : running) results.push_back(result.get());
    return results;
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return static_cast<int>(meeting_.values.size()); }

  void sum(std::span<double> values) const override {
    meeting_.values[rank_].assign(values.begin(), values.end());
    meeting_.all.arrive_and_wait();
    std::ranges::fill(values, 0);
    for (const auto& share : meeting_.values) std::ranges::transform(values, share, values.begin(), std::plus{});
    meeting_.all.arrive_and_wait();
  }

 private:
  struct Meeting {
    explicit Meeting(int size) : all(size), values(size) {}
    std::barrier<> all;
    std::vector<std::vector<double>> values;
  };

  ThreadRanks(Meeting& meeting, int rank) : meeting_(meeting), rank_(rank) {}

  Meeting& meeting_;
  int rank_;
};

}  // namespace support
