// Saving and loading a system, with HDF5. Link the target ewlat::hdf5. docs/formats.md gives the file's layout.
//
// The file depends on neither ranks, threads nor SIMD width. It is written one field of the ensemble at a time, by
// rank 0; for loading, every rank must be able to read it.
#pragma once

#include <algorithm>
#include <ewlat/core/ranks.hpp>
#include <ewlat/core/version.hpp>
#include <ewlat/ext/hdf5_file.hpp>
#include <ewlat/systems/engine.hpp>
#include <ewlat/systems/stored_defaults.hpp>
#include <ewlat/systems/system.hpp>
#include <map>
#include <optional>

namespace ewlat {
namespace detail {

/// Raised whenever the layout changes. Every earlier version must stay readable.
inline constexpr int checkpoint_format = 4;

/// float or double, whichever fills the bytes of one entry.
inline hid_t entry_type(const Shape& shape, std::span<std::byte> numbers) {
  const Index count = std::accumulate(shape.begin() + 1, shape.end(), Index{1}, std::multiplies{});
  return std::ssize(numbers) == count * Index{sizeof(float)} ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
}

/// The checksum of HDF5 is zero for zeros, so a chunk that a file system has zeroed passes it. Each array therefore
/// also has this count as an attribute, and the fermions' fields have one each.
inline constexpr auto nonzero_key = "nonzero_bytes";
inline std::int64_t nonzero_bytes(std::span<const std::byte> bytes) {
  std::int64_t count = 0;
#ifdef _OPENMP
#pragma omp simd reduction(+ : count)
#endif
  for (std::size_t i = 0; i < bytes.size(); ++i) count += bytes[i] != std::byte{} ? 1 : 0;  // NOLINT(*-loop-convert)
  return count;
}

class CheckpointWriter final : public ArchiveWriter {
 public:
  CheckpointWriter(const std::filesystem::path& path, const std::string& notes, const Ranks& ranks) : ranks_(ranks) {
    attempt([&] {
      file_.emplace(path, Hdf5File::writing);
      file_->write("format_version", checkpoint_format);
      file_->write("ewlat_version", std::string(version));
      file_->write("notes", notes);
    });
  }

  using ArchiveWriter::array;
  void array(const std::string& name, const Shape& shape, std::span<const std::byte> doubles) override {
    attempt([&] {
      file_->write(name, shape, H5T_NATIVE_DOUBLE, doubles.data());
      file_->attach(name, nonzero_key, {nonzero_bytes(doubles)});
    });
  }
  void entry(const std::string& name, const Shape& shape, Index index, int owner,
             std::span<std::byte> numbers) override {
    ranks_.send(numbers, owner, 0);
    attempt([&] {
      if (index == 0) file_->create(name, shape, entry_type(shape, numbers), 1);
      file_->transfer(name, shape, {index, index + 1}, entry_type(shape, numbers), numbers.data());
      counts_.push_back(nonzero_bytes(numbers));
      if (index + 1 == shape[0]) file_->attach(name, nonzero_key, std::exchange(counts_, {}));
    });
  }

  void finish() {
    attempt([&] { file_->commit(); });
    ranks_.together([&] {
      if (failure_) std::rethrow_exception(failure_);
    });
  }

 private:
  /// Rank 0 writes. After a failure it still receives what the others send, and all learn of it in finish().
  template <class Write>
  void attempt(const Write& write) {
    if (ranks_.rank() != 0 || failure_) return;
    try {
      write();
    } catch (const WriteError&) {
      failure_ = std::current_exception();
      file_.reset();
    }
  }

  const Ranks& ranks_;
  std::optional<Hdf5File> file_;
  std::vector<std::int64_t> counts_;  ///< of the entries so far
  std::exception_ptr failure_;
};

class CheckpointReader final : public ArchiveReader {
 public:
  explicit CheckpointReader(const std::filesystem::path& path) : file_(path, Hdf5File::reading) {
    const double format = file_.read_numbers("format_version")[0];
    if (!(format >= 1)) file_.corrupted("format_version");
    require(format <= checkpoint_format, path.string(), " has format version ", format, ", which is newer than the ",
            checkpoint_format, " that ewlat ", version, " reads: use a newer ewlat");
    format_ = static_cast<int>(format);
  }

  [[nodiscard]] const Hdf5File& file() const { return file_; }
  [[nodiscard]] int format() const override { return format_; }
  [[nodiscard]] Index length(const std::string& name) const override {
    const Shape shape = file_.has(name) ? file_.shape(name) : Shape{};
    // Its caller makes room for it. An array is stored whole, so it is never larger than the file.
    const double numbers = std::accumulate(shape.begin(), shape.end(), 1.0, [](double all, Index side) {
      return all * std::abs(static_cast<double>(side));
    });
    if (numbers > static_cast<double>(std::filesystem::file_size(file_.path()))) corrupted(name);
    return shape.empty() ? 0 : shape[0];
  }

  [[noreturn]] void corrupted(const std::string& name) const override { file_.corrupted(name); }

  /// Refuses a file in which the parameter has other values.
  void compare(const StoredParameter& parameter) const {
    const std::string path = "parameters/" + parameter.name;
    const auto stored = file_.has(path)         ? file_.read_numbers(path)
                        : parameter.when_absent ? std::vector{*parameter.when_absent}
                                                : stored_default(parameter.name);
    require(stored.has_value(), file_.path().string(), " is of another run: it has no parameter ", parameter.name);
    const auto words = [](std::span<const double> numbers) {
      std::string list;
      for (const double number : numbers.first(std::min<std::size_t>(numbers.size(), 8))) {
        list += (list.empty() ? "" : ",") + rounded(number, 15);
      }
      return numbers.size() > 8 ? list + ",..." : list;
    };
    // Couplings computed on another machine may differ in their last bits.
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-14 * std::abs(a); };
    require(std::ranges::equal(*stored, parameter.values, same), file_.path().string(), " is of another run: it has ",
            parameter.name, " = ", words(*stored), ", and this one has ", words(parameter.values));
  }

  void array(const std::string& name, const Shape& shape, std::span<std::byte> doubles) const override {
    file_.transfer(name, shape, {0, shape[0]}, H5T_NATIVE_DOUBLE, doubles.data());
    const auto counts = file_.attached(name, nonzero_key, 1);
    if (counts.empty() ? !file_.has_checksum(name) : counts[0] != nonzero_bytes(doubles)) corrupted(name);
  }
  /// Without the counts, all that is known is that no field is zero.
  void entry(const std::string& name, const Shape& shape, Index index, std::span<std::byte> numbers) const override {
    file_.transfer(name, shape, {index, index + 1}, entry_type(shape, numbers), numbers.data());
    if (!counts_.contains(name)) counts_[name] = file_.attached(name, nonzero_key, shape[0]);
    const std::vector<std::int64_t>& counts = counts_[name];
    const std::int64_t found = nonzero_bytes(numbers);
    if (counts.empty() ? found == 0 || !file_.has_checksum(name) : found != counts[index]) corrupted(name);
  }

 private:
  Hdf5File file_;
  int format_;
  mutable std::map<std::string, std::vector<std::int64_t>> counts_;  ///< of the arrays that are read by entries
};

/// A system with fermions knows its ranks. For bosons alone the caller's count.
template <System S>
const Ranks& ranks_of(const S& system, const Ranks& fallback) {
  if constexpr (requires { system.ranks(); }) return system.ranks();
  return fallback;
}

}  // namespace detail

/// Saves the system with any text of the caller's. If that fails, or the process dies, an earlier file of this name is
/// left as it was. A system that has broken down throws again, and saves nothing. `ranks` is needed only where several
/// ranks hold a system without fermions.
template <detail::OnEngine S>
void save_checkpoint(const std::filesystem::path& path, const S& system, const std::string& notes = {},
                     const Ranks& ranks = {}) {
  engine_of(system).check_intact();
  detail::CheckpointWriter writer(path, notes, detail::ranks_of(system, ranks));
  for (const detail::StoredParameter& parameter : engine_of(system).parameters()) {
    writer.array("parameters/" + parameter.name, {std::ssize(parameter.values)}, parameter.values);
  }
  engine_of(system).save(writer);
  writer.finish();
}

/// The text saved with a checkpoint.
inline std::string checkpoint_notes(const std::filesystem::path& path) {
  return detail::CheckpointReader(path).file().read_text("notes");
}

/// Replaces the state of a system, built as the saved one was, by that in the file. Throws InvalidInput if the file is
/// too new or of other parameters, which leaves the system as it was, or if it is damaged, after which the system keeps
/// throwing. A potential, a term or a background is the caller's code, and is not in the file.
template <detail::OnEngine S>
void load_checkpoint(const std::filesystem::path& path, S& system, const Ranks& ranks = {}) {
  const Ranks& team = detail::ranks_of(system, ranks);
  std::optional<detail::CheckpointReader> reader;
  team.together([&] {
    reader.emplace(path);
    for (const detail::StoredParameter& parameter : engine_of(system).parameters()) reader->compare(parameter);
  });
  engine_of(system).forget_failure();
  engine_of(system).change([&] { team.together([&] { engine_of(system).load(*reader); }); });
}

}  // namespace ewlat
