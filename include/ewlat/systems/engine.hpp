// The engine under the four systems. It holds bosons and perhaps fermions, and every change of them goes through it.
#pragma once

#include <ewlat/systems/any_bosons.hpp>
#include <ewlat/systems/passes.hpp>
#include <exception>

namespace ewlat::detail {

/// Fermions as the engine sees them. fermions.hpp adds what can be measured of them.
class FermionMotion : public Passes {
 public:
  /// Takes these steps, together with the engine's bosons.
  virtual void advance(Index steps) = 0;

  // Their part in the equations of the bosons at the present step, if they act back.
  [[nodiscard]] virtual const FermionForce* force() const { return nullptr; }
  [[nodiscard]] virtual const ChargeField* charge() const { return nullptr; }
  [[nodiscard]] virtual std::optional<Lattice<double>> counterterm_energy() const { return std::nullopt; }

  /// The energy that they share with the bosons, less that at step 0.
  [[nodiscard]] virtual double shared_energy() const { return 0; }
  /// Those that could be told before the run, and those of the energy that they have given to bosons that had this
  /// much.
  [[nodiscard]] virtual Doubts doubts(double boson_energy) const = 0;

  [[nodiscard]] virtual StoredParameters parameters() const = 0;
  virtual void save(ArchiveWriter& file) const = 0;
  virtual void load(const ArchiveReader& file) = 0;
};

class Engine {
 public:
  explicit Engine(std::unique_ptr<AnyBosons> bosons) : bosons_(std::move(bosons)) {}
  /// Of the bosons alone.
  [[nodiscard]] std::unique_ptr<Engine> clone() const {
    auto copy = std::make_unique<Engine>(bosons_->clone());
    copy->failure_ = failure_;
    return copy;
  }

  [[nodiscard]] const AnyBosons& bosons() const { return *bosons_; }
  [[nodiscard]] AnyBosons& bosons() { return *bosons_; }
  /// Null if there are none.
  [[nodiscard]] FermionMotion* fermions() const { return fermions_.get(); }
  void join(std::unique_ptr<FermionMotion> fermions) { fermions_ = std::move(fermions); }
  [[nodiscard]] std::optional<Lattice<double>> counterterm_energy() const {
    return fermions_ ? fermions_->counterterm_energy() : std::nullopt;
  }

  void advance(Index steps) {
    require_within("steps", steps, 0, limits::steps - bosons_->step());
    change([&] {
      if (fermions_) return fermions_->advance(steps);
      if (steps > 0) bosons_->forget_start();  // fermions can no longer join
      for (Index left = steps; left > 0; --left) bosons_->take_step(left == 1);
    });
  }

  /// A change that throws may have stopped half-way. So every later one throws the same again.
  template <std::invocable Change>
  void change(const Change& make) {
    check_intact();
    try {
      make();
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
  }
  void check_intact() const {
    if (failure_) std::rethrow_exception(failure_);
  }
  void await_checkpoint() {
    failure_ = std::make_exception_ptr(InvalidInput("this system awaits a checkpoint: load one to continue"));
  }
  /// For a change that sets the whole state anew.
  void forget_failure() { failure_ = nullptr; }

  [[nodiscard]] StoredParameters parameters() const {
    return joined(fermions_ ? fermions_->parameters() : StoredParameters{}, bosons_->parameters());
  }
  void save(ArchiveWriter& file) const {
    bosons_->save(file);
    if (fermions_) fermions_->save(file);
  }
  void load(const ArchiveReader& file) {
    bosons_->load(file, fermions_ != nullptr);
    if (fermions_) fermions_->load(file);
  }

 private:
  std::unique_ptr<AnyBosons> bosons_;
  std::unique_ptr<FermionMotion> fermions_;
  std::exception_ptr failure_;
};

/// One of the library's four systems.
template <class S>
concept OnEngine = requires(const S& system) {
  engine_of(system);
};

}  // namespace ewlat::detail
