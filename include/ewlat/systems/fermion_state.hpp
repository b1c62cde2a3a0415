// What DrivenSystem and CoupledSystem know of their fermions. At step n they hold ψ(n) and ψ(n+1), for this rank's
// share of this pass's share of the ensemble. With several ranks, all of them must call each member.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/fermions/field_copy.hpp>
#include <ewlat/kernels/batched_store.hpp>
#include <ewlat/systems/fermion_parameters.hpp>
#include <ewlat/systems/ledger.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat::detail {

/// The bosons that fermions are among: on a given path, moving on their own, or acted on by the fermions.
enum class Among { prescribed, independent, coupled };

template <class Form, class Field>
concept BilinearOf = std::is_invocable_r_v<double, Form&, const Field&, const Field&>;

class FermionState {
 public:
  /// N_f = (B+L)/2, less its value at step 0. The anomaly says that it is N_cs times the number of families.
  [[nodiscard]] double fermion_number() const { return total_number(sums()); }
  /// The standard error of N_f: 0 for Exact, and NaN for one replica or one pair.
  [[nodiscard]] double fermion_number_error() const { return number_error(roster_, sums()); }
  /// ⟨ψ†hψ⟩, less its value at step 0. With staggered time it is NaN, except for pairs among dynamical bosons.
  [[nodiscard]] double fermion_energy() const { return total_energy(sums()); }

  /// ⟨form(ψ(n), ψ(n+1))⟩, for any `form` that is bilinear in ψ† and ψ. It needs the leapfrog, and one pass.
  template <int Nflavour, BilinearOf<Lattice<WilsonFermion<Nflavour>>> Form>
  [[nodiscard]] double expectation(Form form) const {
    require_one_pass("an expectation value");
    require(!roster_.staggered(), "an expectation value needs the leapfrog: staggered time keeps half of each field");
    require(Nflavour == couplings_.yukawa.families(), "expectation<", Nflavour, "> was asked of a model with ",
            couplings_.yukawa.families(), " families");
    FieldCopy copy(roster_, bytes_of(resources_.precision));
    double sum = 0;
    for (Index f = held().begin; f < held().end; ++f) {
      store_->copy_out(f, copy.bytes());
      sum +=
          roster_.weight(f) * form(copy.level<Nflavour>(f, tallied_step_), copy.level<Nflavour>(f, tallied_step_ + 1));
    }
    ranks().sum(std::span(&sum, 1));
    return sum;
  }

  [[nodiscard]] const Footprint& footprint() const { return footprint_; }
  [[nodiscard]] const Ranks& ranks() const { return *resources_.ranks; }

 protected:
  FermionState(const Geometry& box, const Model& model, const Ensemble& ensemble, const Integrator& integrator,
               const Resources& resources, const Footprint& footprint, Among bosons)
      : couplings_(model.fermions),
        dt_(time_step(integrator)),
        resources_(resources),
        footprint_(footprint),
        roster_(box, couplings_, ensemble, std::holds_alternative<StaggeredTime>(integrator), bosons == Among::coupled),
        three_point_energy_(roster_.equal_time() && bosons != Among::prescribed),
        ledger_(roster_.groups()),
        store_(resources.precision == Precision::float32 ? make_store<float>(roster_, dt_)
                                                         : make_store<double>(roster_, dt_)) {}

  [[nodiscard]] FieldStore& store() { return *store_; }
  [[nodiscard]] Ledger& ledger() { return ledger_; }
  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  [[nodiscard]] Range pass() const { return pass_; }

  /// Staggered pairs average their energy over the steps n−1, n and n+1, so they must tally step n−1 too.
  [[nodiscard]] bool three_point_energy() const { return three_point_energy_; }

  /// Why the fermions cannot take a step among these bosons, or nothing.
  [[nodiscard]] std::string obstacle(const BosonFields<>& bosons, double phi0 = 0) const {
    if (!roster_.shape().singlets) return {};
    return fermion_instability(couplings_, std::max(largest_norm(bosons.phi), std::abs(phi0)), dt_);
  }

  /// Draws ψ(−1) and ψ(0) for the pass that starts with field `first`.
  void open_pass(Index first, double phi0, const BosonFields<>& bosons) {
    const std::string problem = obstacle(bosons, phi0);
    require(problem.empty(), problem);
    pass_ = {first, std::min(first + footprint_.fields_per_pass, roster_.size())};
    store_->hold(held());
    store_->start(phi0, bosons);
    if (three_point_energy_) note(store_->energy(-1, bosons));  // h(−1) = h(0)
  }

  /// Takes in the tallies of the step before one that will be recorded.
  void note(const FieldTallies& tallies) { last_tally_ = weighted(tallies); }

  /// Takes in the tallies of step n. next_bosons() gives those of n+1. Returns whether all is finite.
  template <class Next>
  bool record(Index n, const FieldTallies& tallies, const Next& next_bosons) {
    Sums sums = weighted(tallies);
    const Sums before = std::exchange(last_tally_, sums);
    if (three_point_energy_) {
      const Sums after = weighted(store_->energy(n + 1, next_bosons()));
      for (auto i = sums.size() - 2; i < sums.size(); ++i) sums[i] = (before[i] + 2 * sums[i] + after[i]) / 4;
    } else if (roster_.staggered()) {
      sums.back() = std::numeric_limits<double>::quiet_NaN();
    }
    ledger_.record(tallied_step_ = n, sums);
    return std::isfinite(total_number(sums));
  }

  /// Sums a field of doubles over the ranks.
  template <class T>
  void sum_over_ranks(Lattice<T>& field) const {
    ranks().sum({reinterpret_cast<double*>(field.values().data()), field.values().size() * count_of<double, T>});
  }

  /// The density of N_f, less the mean density at step 0, given the present bosons.
  [[nodiscard]] Lattice<double> number_density(const BosonFields<>& bosons) const {
    require_one_pass("the fermion number density");
    Lattice<double> density = store_->number_density(tallied_step_, bosons);
    sum_over_ranks(density);
    for (double& value : density.values()) value -= ledger_.number_at_start() / static_cast<double>(box().volume());
    return density;
  }

  void archive_fermion_parameters(Archive& file, bool back_reaction) const {
    archive_parameters(file, roster_, couplings_, resources_.precision, back_reaction);
  }

  void archive_fermions(Archive& file) {
    Range stored = pass_;
    file.value("fermions/first_field", stored.begin);
    file.value("fermions/end_field", stored.end);
    file.value("fermions/step", tallied_step_);
    file.array("fermions/last_tally", {std::ssize(last_tally_)}, last_tally_);
    ledger_.archive(file);
    if (stored.begin != pass_.begin || stored.end != pass_.end) take_over(stored);

    FieldCopy copy(roster_, bytes_of(resources_.precision));
    const Shape all = copy.shape_of(pass_.size());
    for (int owner = 0; owner < ranks().size(); ++owner) {
      const bool mine = owner == ranks().rank();
      for (Index f = share_of(owner).begin; f < share_of(owner).end; ++f) {
        if (mine && !file.loading()) store_->copy_out(f, copy.bytes());
        file.entry("fermions/psi", all, f - pass_.begin, owner, copy.bytes());
        if (mine && file.loading()) store_->copy_in(f, copy.bytes());
      }
    }
  }

 private:
  [[nodiscard]] const Geometry& box() const { return roster_.geometry(); }

  /// A rank's fields in this pass: whole batches, but for the last. It may have none.
  [[nodiscard]] Range share_of(int rank) const {
    const int width = lanes_of(resources_.precision);
    const Range batches = Range{0, divide_up(pass_.size(), width)}.part(rank, ranks().size());
    const auto field = [&](Index batch) { return std::min(pass_.begin + batch * width, pass_.end); };
    return {field(batches.begin), field(batches.end)};
  }
  [[nodiscard]] Range held() const { return share_of(ranks().rank()); }

  /// Makes room for the pass of a checkpoint, which was sized by another budget.
  void take_over(Range stored) {
    const MemoryModel memory(roster_, false, resources_);
    const Index batches = divide_up(divide_up(stored.size(), lanes_of(resources_.precision)), ranks().size());
    require(stored.size() <= footprint_.fields_per_pass || memory.bytes(batches) <= footprint_.budget,
            "the checkpoint holds ", stored.size(), " fields at once, which need ", in_gigabytes(memory.bytes(batches)),
            " of memory in each process, but the budget is ", in_gigabytes(footprint_.budget),
            ": give it more memory, or more ranks");
    pass_ = stored;
    store_->hold(held());
  }

  [[nodiscard]] Sums weighted(const FieldTallies& tallies) const {
    Sums sums = empty_sums(roster_.groups());
    for (Index i = 0, f = held().begin; i < std::ssize(tallies); ++i, ++f) {
      add_term(sums, roster_.group(f), roster_.weight(f) * tallies[i].number);
      add_term(sums, roster_.groups(), roster_.weight(f) * tallies[i].energy);
    }
    ranks().sum(sums);
    return sums;
  }

  [[nodiscard]] Sums sums() const {
    require(pass_.end == roster_.size() && (pass_.begin == 0 || ledger_.has_banked(tallied_step_)),
            "this ensemble is larger than the memory budget and takes several passes, so its observables exist only at "
            "the steps that evolve() measures");
    return ledger_.total(tallied_step_);
  }

  void require_one_pass(std::string_view what) const {
    require(pass_.size() == roster_.size(), what,
            " needs the whole ensemble in memory at once: raise the memory budget");
  }

  FermionCouplings couplings_;
  double dt_;
  Resources resources_;
  Footprint footprint_;
  Roster roster_;
  bool three_point_energy_;
  Ledger ledger_;
  std::unique_ptr<FieldStore> store_;
  Range pass_;
  Index tallied_step_ = 0;
  Sums last_tally_;  ///< before any average over steps
};

}  // namespace ewlat::detail
