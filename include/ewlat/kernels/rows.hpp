// All that can be done to one row of one batch of fields: the leapfrog update, and the bilinears.
// blocking.hpp decides in which order the rows come.
#pragma once

#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/fermions/store.hpp>
#include <ewlat/kernels/packed.hpp>
#include <vector>

namespace ewlat::detail::inline EWLAT_SIMD {

/// The bosons of one step as the kernels want them.
template <std::floating_point Real>
struct StepFields {
  /// Of the doublets, and with hypercharge of the singlets: by the length of the hop, and site.
  std::array<Storage<HopLinks<Real>>, 2> links;
  Storage<HiggsMatrix<Real>> phi;  ///< by doublet and site

  static double bytes(const Roster& roster) {
    return static_cast<double>(roster.geometry().volume() *
                               (roster.gauged_species() * roster.reach() * sizeof(HopLinks<Real>) +
                                roster.coupled_doublets() * sizeof(HiggsMatrix<Real>)));
  }

  void load(const BosonView& bosons, const Roster& roster) {
    const Geometry& box = bosons.geometry();
    load_links(links[0], bosons.links(), HopFactors(roster.dirac().of_doublets()));
    if (roster.hypercharge()) load_links(links[1], bosons.hyper_links(), HopFactors(roster.dirac().of_singlets()));
    phi.resize(roster.coupled_doublets() * box.volume());
    for (int a = 0; a < roster.coupled_doublets(); ++a)
      for_each_site_by_sheets(box,
                              [&](Site x) { phi[a * box.volume() + x.index()] = convert<Real>(bosons.doublet(a)[x]); });
  }

 private:
  template <class Links>
  static void load_links(Storage<HopLinks<Real>>& to, const Links& u, const HopFactors& factors) {
    const Geometry& box = u[axis_x].geometry();
    to.resize(factors.reach * box.volume());
    for_each_site_by_sheets(box, [&](Site x) {
#pragma GCC unroll 3
      for (const Axis j : axes) {
        const auto factor = [&](int d) { return (x[j] + d < box[j] ? 1 : -1) * factors.of_link(j, d); };
        const SU2Link<> link = u[j][x];
        to[x.index()][j] = convert<Real>(factor(1) * link);
        if (factors.reach == 2) to[box.volume() + x.index()][j] = convert<Real>(factor(2) * (link * u[j][x + j]));
      }
    });
  }
};

/// Where the update of a row adds up what it finds on the way. Null pointers skip that. The first three are weighted
/// by field.
template <Scalar Real>
struct RowSums {
  std::array<SU2Algebra<Real>, 3>* current = nullptr;  ///< one row for each species that has links
  HiggsMatrix<Real>* yukawa = nullptr;                 ///< one row for each doublet
  SU2Algebra<Real>* charge = nullptr;                  ///< likewise, at n+½, from a step that is tallied
  Real* twists = nullptr;                              ///< see hop_row
};

template <std::floating_point Real>
class FieldBatch {
 public:
  using B = Batch<Real>;
  using Spinor = TwoSpinor<B>;

  /// The fields `fields` of the roster, stored at `data`.
  FieldBatch(const Roster& roster, Range fields, Spinor* data) : FieldBatch(roster, fields, roster.shape(), data) {}
  /// Others that feel the same h.
  FieldBatch(const Roster& roster, Range fields, const FieldShape& shape, Spinor* data)
      : layout_(roster.geometry(), shape),
        doublets_(roster.dirac().of_doublets()),
        singlets_(roster.dirac().of_singlets()),
        gauged_(roster.gauged_species() * shape.families),
        equal_time_(roster.equal_time()),
        data_(data) {
    std::vector<const Yukawa*> couplings;
    for (Index lane = 0; lane < fields.size(); ++lane) {
      set_number(weight_, lane, static_cast<Real>(roster.weight(fields.begin + lane)));
      couplings.push_back(&roster.sectors()[roster.role(fields.begin + lane).sector].yukawa());
    }
    for (int a = 0; a < roster.coupled_doublets(); ++a) {
      if (roster.dirac().yukawa().largest(a) > 0) mixings_.emplace_back(couplings, a);
    }
  }

  [[nodiscard]] Spinor* data() const { return data_; }
  [[nodiscard]] const FieldShape& shape() const { return layout_.shape(); }
  [[nodiscard]] const B& weight() const { return weight_; }
  /// A row of the level of this parity, with S = s.
  [[nodiscard]] Multiplets<Spinor> multiplets(int parity, int s, Row row) const {
    return {data_ + layout_.offset(shape().slot(parity, s), 0, row), layout_.multiplet_stride()};
  }

  /// What a thread must lend to the functions below.
  [[nodiscard]] static Storage<Spinor> scratch_for(const Layout& layout) {
    return Storage<Spinor>(Index{layout.shape().multiplets()} * (2 * layout.geometry()[axis_x] + 2));
  }

  /// ψ(n+1) = ψ(n−1) − i·scale·h(n)ψ(n), in place, where n has the given parity.
  void update(Row row, int parity, const StepFields<Real>& bosons, double scale, Spinor* scratch,
              RowSums<B> sums = {}) const {
    const auto target = [&](int s) {
      return shape().has(1 - parity, s) ? multiplets(1 - parity, s, row) : Multiplets<Spinor>{};
    };
    add_h({target(1), target(-1)}, row, parity, bosons, scale, scratch, sums);
  }

  /// N_f between the two stored levels, and Re ψ†iψ′ for ψ of the even level and ψ′ of the odd one. With both
  /// sublattices it also adds the weighted charge ½ Re Ψ†σΨ′ along the row to `charge`, unless that is null: see
  /// RowSums.
  [[gnu::flatten, gnu::noinline]] FieldTally<B> half_step_tally(Row row, SU2Algebra<B>* charge = nullptr) const {
    FieldTally<B> tally;
    if (!shape().both_sublattices) {
      for_each_number_term(
          [&](int level, int s) { return multiplets(level, s, row); },
          [&](Real factor, const Spinor* a, const Spinor* b) { tally.number += B(factor) * row_twist(a, b); });
      return tally;
    }
    // The four rows together are larger than the first-level cache, so all their terms are taken site by site.
    for (int p = 0; p < shape().multiplets(); ++p) {
      const std::array<const Spinor*, 2> plus{multiplets(0, 1, row)[p], multiplets(1, 1, row)[p]};
      const std::array<const Spinor*, 2> minus{multiplets(0, -1, row)[p], multiplets(1, -1, row)[p]};
      const std::array<const Spinor*, 2> partner{minus[equal_time_ ? 0 : 1], minus[equal_time_ ? 1 : 0]};
      const auto both = [&](int x) {
        return outer(plus[0][x], times_i(plus[1][x])) + outer(minus[0][x], times_i(minus[1][x]));
      };
      const bool charged = charge != nullptr && p < gauged_;
      const int first = p < shape().families ? 0 : length();
      const B share = B(0.5) * weight_;
      FieldTally<B> sum;
      for (int x = 0, end = length(); x < end; ++x) {
        sum += {twist(plus[0][x], partner[0][x]) + twist(plus[1][x], partner[1][x]), both(x).q0};
        if (charged) charge[first + x] -= share * vec(both(x));
      }
      tally += {B(number_factor(p)) * sum.number, sum.energy};
    }
    return tally;
  }

  /// update() with scale = 2dt, and the observables of step n. They come from the half_step_tally() just before it and
  /// just after it. `half` must hold the first, and is left with the second.
  FieldTally<B> update_and_tally(Row row, int parity, const StepFields<Real>& bosons, double dt, FieldTally<B>& half,
                                 Spinor* scratch, RowSums<B> sums = {}) const {
    B twists(0);
    if (!shape().both_sublattices && shape().multiplets() == 1) sums.twists = &twists;  // one hop is the whole update
    update(row, parity, bosons, 2 * dt, scratch, sums);
    const FieldTally<B> before = std::exchange(
        half, sums.twists != nullptr ? FieldTally<B>{number_factor(0) * twists} : half_step_tally(row, sums.charge));
    // hψ(n) = i[ψ(n+1) − ψ(n−1)]/2dt
    const B rate(static_cast<Real>((parity == 0 ? 0.5 : -0.5) / dt));
    return {B(0.5) * (before.number + half.number), rate * (half.energy - before.energy)};
  }

  /// A row's share of Re ψ†hψ for the level of this parity, which leaves the fields as they are. It needs both
  /// sublattices.
  B energy(Row row, int parity, const StepFields<Real>& bosons, Spinor* scratch) const {
    // Unless Y_R ≠ Y_L, h only joins S = +1 to S = −1. Over the lattice, the two ways give the same.
    const int parts = std::ranges::any_of(mixings_, &Mixing<Real>::is_chiral) ? 2 : 1;
    auto h = spare_rows(scratch);
    std::fill_n(h[0].first, parts * shape().multiplets() * length(), Spinor{});
    if (parts == 1) h[1] = {};
    add_h(h, row, parity, bosons, 2.0 / parts, scratch, {});
    B sum(0);
    for (int i = 0; i < parts; ++i) {
      for (int p = 0; p < shape().multiplets(); ++p) sum += row_twist(multiplets(parity, 1 - 2 * i, row)[p], h[i][p]);
    }
    return sum;
  }

  /// Adds the weighted density of N_f at step n, of this parity, to `sum`. The fields must hold n and n+1. On one
  /// sublattice the density at a half step has a large alternating part, so step n−1 is recovered for the mean.
  void add_number(Row row, int parity, const StepFields<Real>& bosons, double dt, Spinor* scratch, B* sum) const {
    const auto earlier = towards_earlier(row, parity, bosons, 2 * dt, scratch);
    const auto add = [&](Real factor, const Spinor* a, const Spinor* b) {
      for (int x = 0; x < length(); ++x) sum[x] += B(factor / 2) * weight_ * twist(a[x], b[x]);
    };
    for_each_number_term([&](int level, int s) { return multiplets(level, s, row); }, add);
    for_each_number_term(
        [&](int level, int s) { return level == parity ? multiplets(level, s, row) : earlier[s > 0 ? 0 : 1]; }, add);
  }

  /// A row of ψ(n+1) + i·scale·hψ(n) in the scratch, with S = +1 and −1, where n has the given parity. That is ψ(n−1)
  /// for scale = 2dt, and its mean with ψ(n+1) for dt. A part that the field lacks is null.
  std::array<Multiplets<Spinor>, 2> towards_earlier(Row row, int parity, const StepFields<Real>& bosons, double scale,
                                                    Spinor* scratch) const {
    auto rows = spare_rows(scratch);
    for (const int s : {1, -1}) {
      Multiplets<Spinor>& part = rows[s > 0 ? 0 : 1];
      if (!shape().has(1 - parity, s)) part = {};
      for (int p = 0; part.first != nullptr && p < shape().multiplets(); ++p)
        std::copy_n(multiplets(1 - parity, s, row)[p], length(), part[p]);
    }
    add_h(rows, row, parity, bosons, -scale, scratch, {});
    return rows;
  }

 private:
  /// Room for one level of a row, with S = +1 and −1, past the part of the scratch that the Yukawa term uses.
  [[nodiscard]] std::array<Multiplets<Spinor>, 2> spare_rows(Spinor* scratch) const {
    Spinor* first = scratch + 2 * shape().multiplets();
    return {{{first, length()}, {first + shape().multiplets() * length(), length()}}};
  }

  [[nodiscard]] int length() const { return layout_.geometry()[axis_x]; }

  /// out −= i·scale·hψ for the level ψ of this parity. out[0] has S = +1 and out[1] has S = −1; one may be null.
  void add_h(std::array<Multiplets<Spinor>, 2> out, Row row, int parity, const StepFields<Real>& bosons, double scale,
             Spinor* scratch, RowSums<B> sums) const {
    const Geometry& box = layout_.geometry();
    const Site start = box.site(0, row.y, row.z);
    const RowShape near = layout_.shape_of(row);
    const GaugeLinks<Real> of_doublets = gauge_links(bosons.links[0], row);
    const HyperLinks<Real> of_singlets{gauge_links(bosons.links[1], row)};
    const FreeLinks<Real> free = gauged_ < shape().multiplets() ? free_links(row) : FreeLinks<Real>{};
    const std::array<Multiplets<Spinor>, 2> in{multiplets(parity, -1, row), multiplets(parity, 1, row)};

    const auto hop_multiplet = [&](int p, const auto& hops, bool reversed) {
      const int first = reversed ? 1 : 0;
      const B sign(reversed ? -1 : 1);
      const B size = sign * B(static_cast<Real>(scale));
      const auto each_part = [&](const auto& with) {
        if (out[first].first != nullptr) hop_row<1>(out[first][p], in[first][p], near, size, hops, with, sums.twists);
        if (out[1 - first].first != nullptr)
          hop_row<-1>(out[1 - first][p], in[1 - first][p], near, size, hops, with, sums.twists);
      };
      const auto gauged = [&](const auto& with, int species) {
        if (sums.current == nullptr) return each_part(with);
        hop_row_with_current<B>({out[first][p], out[1 - first][p]}, {in[first][p], in[1 - first][p]}, near, size, hops,
                                with, sign * weight_, sums.current + species * length());
      };
      if (p >= gauged_) {
        each_part(free);
      } else if (p < shape().families) {
        gauged(of_doublets, 0);
      } else {
        gauged(of_singlets, 1);
      }
    };
    for (int p = 0; p < shape().multiplets(); ++p) {
      const HopFactors& factors = p < shape().families ? doublets_ : singlets_;
      factors.reach == 2     ? hop_multiplet(p, Hops<B, 3>(factors), factors.reversed)
      : factors.against != 0 ? hop_multiplet(p, Hops<B, 2>(factors), factors.reversed)
                             : hop_multiplet(p, Hops<B, 1>(factors), factors.reversed);
    }
    for (const Mixing<Real>& mixing : mixings_) {
      const auto phi = std::span(bosons.phi).subspan(mixing.doublet() * box.volume() + start.index(), length());
      HiggsMatrix<B>* force = sums.yukawa == nullptr ? nullptr : sums.yukawa + mixing.doublet() * length();
      mixing.update_row({out, {in[1], in[0]}, phi, B(static_cast<Real>(scale)), force, weight_, near}, scratch);
    }
  }

  [[nodiscard]] GaugeLinks<Real> gauge_links(const Storage<HopLinks<Real>>& links, Row row) const {
    const Geometry& box = layout_.geometry();
    GaugeLinks<Real> gauge{};
    for (int d = 1; d * box.volume() <= std::ssize(links); ++d) {
      const auto of_row = [&](int y, int z) {
        return &links[(d - 1) * box.volume() + box.site(0, wrapped(y, box[axis_y]), wrapped(z, box[axis_z])).index()];
      };
      gauge.over[d - 1] = {of_row(row.y, row.z), of_row(row.y - d, row.z), of_row(row.y, row.z - d)};
    }
    return gauge;
  }

  [[nodiscard]] FreeLinks<Real> free_links(Row row) const {
    FreeLinks<Real> free{};
    for (const Axis j : axes) {
      for (const int d : {-2, -1, 1, 2}) {
        const int end = j == axis_x ? 0 : (j == axis_y ? row.y : row.z) + d;
        const bool inside = end >= 0 && end < layout_.geometry()[j];
        free.factor[j][d] = static_cast<Real>((inside ? 1 : -1) * singlets_.of_link(j, std::abs(d)));
      }
    }
    return free;
  }

  /// Σ_x Re a†ib.
  [[gnu::flatten]] B row_twist(const Spinor* a, const Spinor* b) const {
    B sum(0);
    for (int x = 0; x < length(); ++x) sum += twist(a[x], b[x]);
    return sum;
  }

  [[nodiscard]] Real number_factor(int multiplet) const { return multiplet < shape().families ? -0.5 : 0.5; }

  /// N_f between the two levels rows(parity, S) is the sum of factor · Re a†ib over these terms. It is
  /// Re ψ†(n)Γψ(n+1)/2, or the mean of the like at equal times, where Γ = τ₂ on doublets and −τ₂ on singlets.
  template <class Rows, class Term>
  void for_each_number_term(const Rows& rows, const Term& term) const {
    for (int p = 0; p < shape().multiplets(); ++p) {
      for (const int parity : {0, 1}) {
        if (!shape().has(parity, 1)) continue;
        term(number_factor(p), rows(parity, 1)[p], rows(equal_time_ ? parity : 1 - parity, -1)[p]);
      }
    }
  }

  Layout layout_;
  HopFactors doublets_;
  HopFactors singlets_;
  int gauged_;  ///< the multiplets that hop with links
  bool equal_time_;
  Spinor* data_;
  B weight_ = B(0);  ///< 0 in a lane that holds no field
  std::vector<Mixing<Real>> mixings_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
