// Part of fermions.hpp: what a checkpoint holds of the fermions. docs/checkpoints.md gives the layout.

namespace ewlat::detail::inline EWLAT_SIMD {

EWLAT_INLINE StoredParameters Fermions::parameters() const {
  const auto entries = [](const ComplexMatrix& m) {
    const auto* numbers = reinterpret_cast<const double*>(m.data());
    return std::vector(numbers, numbers + 2 * m.size());
  };
  const auto halves = [](std::uint64_t seed) {
    return std::vector{static_cast<double>(seed >> 32U), static_cast<double>(seed & 0xffffffffU)};
  };
  StoredParameters list{{"back_reaction", setup_.back_reaction ? 1.0 : 0.0, 0},
                        {"sampling", static_cast<double>(roster_.ensemble().index()), 0}};
  const auto add_draws = [&]<class Sampled>(const Sampled& ensemble) {
    if constexpr (!std::same_as<Sampled, Exact>) {
      const Sampled usual;
      const Index usual_draws = std::same_as<Sampled, Probing> ? Probing{}.replicas : usual.members;
      list.emplace_back("members", static_cast<double>(ensemble.members), static_cast<double>(usual.members));
      list.emplace_back("draws", static_cast<double>(roster_.draws()), static_cast<double>(usual_draws));
      list.emplace_back("fermion_seed", halves(ensemble.seed), halves(usual.seed));
    }
    if constexpr (std::same_as<Sampled, Probing>) list.emplace_back("mirrored_sky", ensemble.mirrored_sky ? 1 : 0, 0);
  };
  std::visit(add_draws, roster_.ensemble());

  const DiracOperator& h = roster_.dirac();
  const FermionCouplings usual;
  list.emplace_back("staggered", roster_.staggered() ? 1 : 0, 0);
  list.emplace_back("precision", static_cast<double>(8 * bytes_of(setup_.resources.precision)), 32);
  list.emplace_back("wilson_r", h.wilson().doublet, usual.wilson_r);
  list.emplace_back("opposite_singlet_wilson", h.wilson().singlet != h.wilson().doublet ? 1 : 0, 0);
  list.emplace_back("colours", h.yukawa().colours(), 1);
  list.emplace_back("yukawa_right", entries(h.yukawa().right()), entries(usual.yukawa.right()));
  list.emplace_back("yukawa_left", entries(h.yukawa().left()), entries(usual.yukawa.left()));
  list.emplace_back("yukawa_doublets", h.yukawa().doublets(), 1);
  for (int a = 1; a < h.yukawa().doublets(); ++a) {
    list.emplace_back(text("yukawa_right_", a + 1), entries(h.yukawa().right(a)), std::nullopt);
    list.emplace_back(text("yukawa_left_", a + 1), entries(h.yukawa().left(a)), std::nullopt);
  }
  list.emplace_back("fermion_image", static_cast<double>(roster_.image()), 0);
  for (const Measurement& measurement : std::span(measurements_).subspan(1)) {
    // A file that never tracked it has banked nothing, and so agrees with any size.
    const auto size = static_cast<double>(measurement.ledger.zero().components());
    list.emplace_back("size_of_" + measurement.probe.name, size, size);
  }
  return list;
}

inline std::string ledger_path(const std::string& measurement) {
  return measurement.empty() ? "fermions/banked_totals" : "fermions/banked_measurements/" + measurement;
}

EWLAT_INLINE void Fermions::save(ArchiveWriter& file) const {
  require_in_step();
  file.value("fermions/first_field", static_cast<double>(pass_.begin));
  file.value("fermions/end_field", static_cast<double>(pass_.end));
  file.value("fermions/step", static_cast<double>(step_));
  const Shape sums{roster_.groups(), totals_.components(), 2};
  file.array("fermions/totals", sums, totals_.numbers());
  file.array("fermions/totals_at_start", sums, at_start_.numbers());
  file.array("fermions/last_tally", sums, last_tally_.numbers());
  file.value("fermions/energy_by_group", energy_by_group_ ? 1 : 0);
  for (const Measurement& measurement : measurements_)
    measurement.ledger.save(file, ledger_path(measurement.probe.name));

  FieldCopy copy(roster_, bytes_of(setup_.resources.precision));
  for (int owner = 0; owner < ranks().size(); ++owner) {
    for (Index f = share_of(owner).begin; f < share_of(owner).end; ++f) {
      if (owner == ranks().rank()) store_->copy_out(f, copy.bytes());
      file.entry("fermions/psi", copy.shape_of(pass_.size()), f - pass_.begin, owner, copy.bytes());
    }
  }
}

EWLAT_INLINE void Fermions::load(const ArchiveReader& file) {
  ahead_ = false;
  const Range stored{file.count("fermions/first_field", roster_.size()),
                     file.count("fermions/end_field", roster_.size())};
  if (stored.size() <= 0 || stored.size() != file.length("fermions/psi") ||
      (setup_.back_reaction && stored.size() != roster_.size()))
    file.corrupted("fermions/psi");
  take_over(stored);
  step_ = file.count("fermions/step");
  if (step_ != file.count("step")) file.corrupted("fermions/step");
  for (Measurement& measurement : measurements_) measurement.ledger.load(file, ledger_path(measurement.probe.name));
  if (file.format() == 1) {
    load_sums_of_format_1(file);
  } else {
    const Shape sums{roster_.groups(), totals_.components(), 2};
    file.array("fermions/totals", sums, totals_.numbers());
    file.array("fermions/totals_at_start", sums, at_start_.numbers());
    file.array("fermions/last_tally", sums, last_tally_.numbers());
    energy_by_group_ = file.value("fermions/energy_by_group") != 0;
  }

  FieldCopy copy(roster_, bytes_of(setup_.resources.precision));
  for (Index f = held().begin; f < held().end; ++f) {
    file.entry("fermions/psi", copy.shape_of(pass_.size()), f - pass_.begin, copy.bytes());
    store_->copy_in(f, copy.bytes());
  }
}

/// Makes room for the pass of a checkpoint, which may have been sized by another budget.
EWLAT_INLINE void Fermions::take_over(Range stored) {
  const MemoryModel memory(setup_);
  const Index batches = divide_up(divide_up(stored.size(), batch_fields_), ranks().size());
  require(stored.size() <= footprint_.fields_per_pass || memory.bytes(batches) <= footprint_.budget,
          "the checkpoint holds ", stored.size(), " fields at once, which need ", in_gigabytes(memory.bytes(batches)),
          " of memory in each process, but the budget is ", in_gigabytes(footprint_.budget),
          ": give it more memory, or more ranks");
  pass_ = stored;
  store_->hold(held());
}

/// Format 1 has N_f for each group, and then the energy of all groups together, which goes to the first group here.
/// Its banked rows up to the step `banked_through` include the present pass.
EWLAT_INLINE void Fermions::load_sums_of_format_1(const ArchiveReader& file) {
  const Index groups = roster_.groups();
  const Index width = 2 * (groups + 1);
  const auto tally_at = [&](const double* numbers) {
    Tally tally(groups, 2);
    for (Index g = 0; g < groups; ++g) std::copy_n(numbers + 2 * g, 2, tally.parts(g, number).begin());
    std::copy_n(numbers + 2 * groups, 2, tally.parts(0, energy).begin());
    return tally;
  };
  const auto read = [&](const std::string& name) {
    std::vector<double> numbers(width);
    file.array(name, {width}, std::span(numbers));
    return tally_at(numbers.data());
  };
  totals_ = read("fermions/sums");
  at_start_ = read("fermions/sums_at_start");
  last_tally_ = read("fermions/last_tally");
  energy_by_group_ = false;

  const Index rows = file.count("fermions/banked_rows", file.length("fermions/banked"));
  const double through = file.value("fermions/banked_through");
  std::vector<double> table(rows * (width + 1));
  if (rows > 0) file.array("fermions/banked", {rows, width + 1}, std::span(table));
  for (Index row = 0; row < rows; ++row) {
    const double* numbers = &table[row * (width + 1)];
    const Index step = file.whole("fermions/banked", numbers[0]);
    measurements_[0].ledger.bank(step, numbers[0] <= through ? pass_.end : pass_.begin, tally_at(numbers + 1));
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
