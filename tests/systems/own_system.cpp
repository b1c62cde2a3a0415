// A system that a user writes, from public names alone.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(own_system)
using namespace support;

/// Gradient flow of the Higgs field, at fixed links.
class HiggsFlow {
 public:
  explicit HiggsFlow(const BosonicSystem<>& from) : from_(&from), fields_(from.fields()) {}

  void advance(Index steps) {
    for (; steps > 0; --steps, ++step_) {
      fields_.phi = make_lattice(fields_.geometry(), [&](Site x) {
        BosonForce<> force;
        from_->action().add_force(force, fields_, x, 0);
        return fields_.phi[x] + dt() * force.doublet[0];
      });
    }
  }
  [[nodiscard]] Index step() const { return step_; }
  [[nodiscard]] static double dt() { return 0.1; }
  [[nodiscard]] double time() const { return dt() * static_cast<double>(step_); }
  [[nodiscard]] const Model& model() const { return from_->model(); }
  [[nodiscard]] const BosonFields<>& fields() const { return fields_; }

 private:
  const BosonicSystem<>* from_;
  BosonFields<> fields_;
  Index step_ = 0;
};

BOOST_AUTO_TEST_CASE(evolve_and_the_columns_that_it_has_members_for_take_it) {
  static_assert(System<HiggsFlow> && Observable<Winding, HiggsFlow> && !Observable<ChernSimons, HiggsFlow>);
  const BosonicSystem bosons{Model{}, reference_start(), Leapfrog{}};
  HiggsFlow flow(bosons);
  std::ostringstream out;
  evolve(flow, {.until = 84, .measure_every = 500}, CsvTable{out, Higgs2{}, Winding{}, FermionNumber{}});
  const Table table = read_table(std::istringstream(out.str()));
  BOOST_TEST(gap(table.at("mH_t"), {0, 21, 42, 63, 84}) < 1e-12);
  BOOST_TEST(table.at("higgs2").front() > 9);
  BOOST_TEST(std::abs(table.at("higgs2").back() - 1) < 1e-9);  // the vacuum
}

BOOST_AUTO_TEST_CASE(one_that_does_not_move_is_an_error_and_no_endless_loop) {
  struct Stuck : HiggsFlow {
    using HiggsFlow::HiggsFlow;
    void advance(Index /*steps*/) {}
  };
  const BosonicSystem bosons{Model{}, reference_start(), Leapfrog{}};
  Stuck stuck(bosons);
  BOOST_TEST(refuses("from step 0 to step 0", [&] { evolve(stuck, {.until = 1}); }));
}

BOOST_AUTO_TEST_SUITE_END()
