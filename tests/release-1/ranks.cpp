// Ranks, and a class derived from it.
#include <array>
#include <cstddef>
#include <ewlat/ewlat.hpp>
#include <memory>
#include <span>
#include <vector>

#include "cases.hpp"

namespace pinned::ranks {

using namespace ewlat;

/// One process, which counts the sums that it is asked for.
class Counting : public Ranks {
 public:
  [[nodiscard]] int rank() const override { return 0; }
  [[nodiscard]] int size() const override { return 1; }
  [[nodiscard]] int on_this_machine() const override { return 1; }
  void sum(std::span<double> /*values*/) const override { ++sums; }
  void send(std::span<std::byte> bytes, int from, int to) const override { Ranks::send(bytes, from, to); }

  mutable int sums = 0;
};

/// The second of two ranks, whose partner adds 1 to every sum.
struct SecondOfTwo final : Ranks {
  [[nodiscard]] int rank() const override { return 1; }
  [[nodiscard]] int size() const override { return 2; }
  void sum(std::span<double> values) const override {
    for (double& value : values) value += 1;
  }
};

void run() {
  const Ranks alone;
  std::array<double, 2> values{1.5, 2.5};
  alone.sum(values);
  alone.send(std::as_writable_bytes(std::span(values)), 0, 0);
  const std::vector<double> gathered = alone.gather(4);
  int calls = 0;
  alone.together([&] { ++calls; });
  show("alone", alone.rank(), alone.size(), alone.on_this_machine(), values[1], gathered.size(), gathered[0], calls);
  show_text("alone.share", alone.share("one") + alone.share("two", 0));
  show("alone.failure", throws<InvalidInput>([&] { alone.together([] { throw InvalidInput("no"); }); }),
       throws<WriteError>([&] { alone.together([] { throw WriteError("no"); }); }));

  const std::vector<double> both = SecondOfTwo{}.gather(4);
  show("second", both.size(), both[0], both[1], SecondOfTwo{}.on_this_machine());

  const auto counting = std::make_shared<Counting>();
  CoupledSystem coupled{small_model(), rough_start(), Probing{8}, Leapfrog{},
                        Resources{Precision::float64, 1, counting}};
  DrivenSystem driven{
      small_sphaleron(), Probing{8}, Leapfrog{0.1}, {.precision = Precision::float64, .ranks = counting}};
  coupled.advance(5);
  driven.advance(15);
  show("derived", &coupled.ranks() == counting.get(), &driven.ranks() == counting.get(), counting->sums > 0,
       coupled.fermion_number(), driven.fermion_number());
}

}  // namespace pinned::ranks
