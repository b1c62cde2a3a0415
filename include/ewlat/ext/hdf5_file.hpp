// An HDF5 file of checksummed arrays, which appears under its name whole or not at all.
#pragma once

#include <unistd.h>

#include <cstdint>
#include <ewlat/core/archive.hpp>
#include <ewlat/ext/hdf5_handles.hpp>
#include <ewlat/io/files.hpp>
#include <filesystem>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace ewlat::detail {

/// Failures to read are InvalidInput, and failures to write are WriteError.
class Hdf5File {
 public:
  enum Mode { reading, writing };

  Hdf5File(std::filesystem::path path, Mode mode) : path_(std::move(path)) {
    const Hdf5Id opening(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_cache(opening.get(), 0, 0, 0, 0);  // chunks are read and written whole
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 12, 0))
    H5Pset_file_locking(opening.get(), false, true);  // many cluster file systems have no locks
#endif
    if (mode == reading) {
      require(std::filesystem::is_regular_file(path_), path_.string(), " does not exist, or is not a file");
      require(::access(path_.c_str(), R_OK) == 0, path_.string(), " may not be read: check its permissions");
      const hid_t opened = H5Fopen(path_.c_str(), H5F_ACC_RDONLY, opening.get());
      if (opened < 0) refuse_to_open({});
      file_.reset(opened);
    } else {
      H5Pset_libver_bounds(opening.get(), H5F_LIBVER_V110, H5F_LIBVER_V110);  // whose metadata has checksums
      draft_.emplace(path_);
      const Hdf5Id creation(untimed(H5P_FILE_CREATE));
      file_.reset(check(H5Fcreate(draft_->path().c_str(), H5F_ACC_TRUNC, creation.get(), opening.get()), "its header"));
    }
  }
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;

  ~Hdf5File() {
    std::error_code ignored;
    // Emptying an unfinished draft first frees the space that HDF5 needs to close it.
    if (draft_ && file_.get() >= 0) std::filesystem::resize_file(draft_->path(), 0, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] hid_t id() const { return file_.get(); }

  /// Gives the finished draft its name, in place of any earlier file.
  void commit() {
    check(H5Fflush(file_.get(), H5F_SCOPE_GLOBAL), "its index");
    check(file_.reset() ? 0 : -1, "its index");
    draft_->commit();
  }

  /// Makes an array. Entries along its first `outer` axes are stored and checksummed separately.
  void create(const std::string& name, const Shape& shape, hid_t type, std::size_t outer) {
    for (auto slash = name.find('/'); slash != std::string::npos; slash = name.find('/', slash + 1)) {
      const std::string group = name.substr(0, slash);
      if (H5Lexists(file_.get(), group.c_str(), H5P_DEFAULT) > 0) continue;
      const Hdf5Id creation(untimed(H5P_GROUP_CREATE));
      const Hdf5Id made(check(H5Gcreate2(file_.get(), group.c_str(), H5P_DEFAULT, creation.get(), H5P_DEFAULT), group));
    }
    const std::vector<hsize_t> size(shape.begin(), shape.end());
    std::vector<hsize_t> chunk = size;
    std::fill_n(chunk.begin(), outer, 1);
    const auto chunk_size = [&] { return std::accumulate(chunk.begin(), chunk.end(), hsize_t{1}, std::multiplies{}); };
    for (std::size_t axis = outer; axis + 1 < chunk.size() && chunk_size() > largest_chunk; ++axis) chunk[axis] = 1;

    const Hdf5Id creation(untimed(H5P_DATASET_CREATE));
    H5Pset_chunk(creation.get(), static_cast<int>(chunk.size()), chunk.data());
    H5Pset_fletcher32(creation.get());
    const Hdf5Id space(H5Screate_simple(static_cast<int>(size.size()), size.data(), nullptr));
    const Hdf5Id made(check(
        H5Dcreate2(file_.get(), name.c_str(), type, space.get(), H5P_DEFAULT, creation.get(), H5P_DEFAULT), name));
  }

  [[nodiscard]] bool has(const std::string& name) const {
    // HDF5 fails on a path through a group that is absent, so each level is asked in turn.
    for (auto end = name.find('/');; end = name.find('/', end + 1)) {
      if (check(H5Lexists(file_.get(), name.substr(0, end).c_str(), H5P_DEFAULT), name) == 0) return false;
      if (end == std::string::npos) return true;
    }
  }

  [[nodiscard]] Shape shape(const std::string& name) const {
    const Hdf5Id set(check(H5Dopen2(file_.get(), name.c_str(), H5P_DEFAULT), name));
    const Hdf5Id space(H5Dget_space(set.get()));
    std::vector<hsize_t> size(check(H5Sget_simple_extent_ndims(space.get()), name));
    H5Sget_simple_extent_dims(space.get(), size.data(), nullptr);
    return {size.begin(), size.end()};
  }

  [[nodiscard]] bool has_checksum(const std::string& name) const {
    const Hdf5Id set(check(H5Dopen2(file_.get(), name.c_str(), H5P_DEFAULT), name));
    return H5Pget_filter_by_id2(Hdf5Id(H5Dget_create_plist(set.get())).get(), H5Z_FILTER_FLETCHER32, nullptr, nullptr,
                                nullptr, 0, nullptr, nullptr) >= 0;
  }

  /// Reads or writes the entries `entries` along the first axis of an array, which must have this shape.
  void transfer(const std::string& name, const Shape& expected, Range entries, hid_t type, void* data) const {
    check(shape(name) == expected ? 0 : -1, name);
    const Hdf5Id set(check(H5Dopen2(file_.get(), name.c_str(), H5P_DEFAULT), name));
    std::vector<hsize_t> start(expected.size());
    std::vector<hsize_t> count(expected.begin(), expected.end());
    start[0] = entries.begin;
    count[0] = entries.size();
    const Hdf5Id in_file(H5Dget_space(set.get()));
    const Hdf5Id in_memory(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
    H5Sselect_hyperslab(in_file.get(), H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
    check(draft_ ? H5Dwrite(set.get(), type, in_memory.get(), in_file.get(), H5P_DEFAULT, data)
                 : H5Dread(set.get(), type, in_memory.get(), in_file.get(), H5P_DEFAULT, data),
          name);
  }

  /// Writes a whole array.
  void write(const std::string& name, const Shape& shape, hid_t type, const void* data) {
    create(name, shape, type, 0);
    transfer(name, shape, {0, shape[0]}, type, const_cast<void*>(data));
  }
  void write(const std::string& name, double value) { write(name, {1}, H5T_NATIVE_DOUBLE, &value); }
  /// Text is stored as bytes with a closing zero, because HDF5 has no checksums for strings.
  void write(const std::string& name, const std::string& text) {
    write(name, {std::ssize(text) + 1}, H5T_NATIVE_UCHAR, text.c_str());
  }

  /// Attaches a list of counts to an array. It is part of the metadata, and so has another checksum than the array.
  void attach(const std::string& name, const char* key, const std::vector<std::int64_t>& counts) {
    const hsize_t size = counts.size();
    const Hdf5Id space(H5Screate_simple(1, &size, nullptr));
    const Hdf5Id list(check(H5Acreate_by_name(file_.get(), name.c_str(), key, H5T_STD_I64LE, space.get(), H5P_DEFAULT,
                                              H5P_DEFAULT, H5P_DEFAULT),
                            name));
    check(H5Awrite(list.get(), H5T_NATIVE_INT64, counts.data()), name);
  }
  /// That list, which must have this size. It is empty if the array has none.
  [[nodiscard]] std::vector<std::int64_t> attached(const std::string& name, const char* key, Index size) const {
    if (check(H5Aexists_by_name(file_.get(), name.c_str(), key, H5P_DEFAULT), name) == 0) return {};
    const Hdf5Id list(check(H5Aopen_by_name(file_.get(), name.c_str(), key, H5P_DEFAULT, H5P_DEFAULT), name));
    if (H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(list.get())).get()) != size) corrupted(name);
    std::vector<std::int64_t> counts(size);
    check(H5Aread(list.get(), H5T_NATIVE_INT64, counts.data()), name);
    return counts;
  }

  [[noreturn]] void corrupted(const std::string& what) const {
    throw InvalidInput(text(path_.string(), " is truncated or corrupted: ", what, " cannot be read"));
  }

  /// Reads an array with one axis.
  template <class Container>
  [[nodiscard]] Container read(const std::string& name, hid_t type) const {
    const Shape found = shape(name);
    check(
        found.size() == 1 && found[0] > 0 && static_cast<std::uintmax_t>(found[0]) <= std::filesystem::file_size(path_)
            ? 0
            : -1,
        name);
    Container values(found[0], 0);
    transfer(name, found, {0, found[0]}, type, values.data());
    return values;
  }
  [[nodiscard]] std::vector<double> read_numbers(const std::string& name) const {
    return read<std::vector<double>>(name, H5T_NATIVE_DOUBLE);
  }
  [[nodiscard]] std::string read_text(const std::string& name) const {
    auto text = read<std::string>(name, H5T_NATIVE_UCHAR);
    if (text.back() != 0) corrupted(name);
    text.pop_back();
    return text;
  }

 private:
  static constexpr hsize_t largest_chunk = hsize_t{1} << 20U;

  [[noreturn]] void refuse_to_open(const Hdf5Failure& failure) const {
    refuse(path_.string(), failure.kind == H5E_NOTHDF5 ? " is no HDF5 file, or" : "",
           " is truncated or corrupted: ", "HDF5 says \"", failure.words, '"');
  }

  /// A creation property list without time stamps, so that equal states give equal files.
  static hid_t untimed(hid_t kind) {
    const hid_t list = H5Pcreate(kind);
    H5Pset_obj_track_times(list, false);
    return list;
  }

  template <class Status>
  Status check(Status status, const std::string& what) const {
    if (status >= 0) return status;
    if (draft_) draft_->fail();
    corrupted(what);
  }

  Hdf5Turn turn_;
  std::filesystem::path path_;
  std::optional<Draft> draft_;  ///< if it is written
  Hdf5Id file_;
};

}  // namespace ewlat::detail
