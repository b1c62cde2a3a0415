// An array in an HDF5 file that any program may have written. HDF5 reads what is missing of one as zeros.
#pragma once

#include <ewlat/ext/hdf5_file.hpp>
#include <ewlat/ext/hdf5_lzf.hpp>

namespace ewlat::detail {

/// The paths of all the groups and arrays in a file.
inline std::vector<std::string> paths_in(const Hdf5File& file) {
  std::vector<std::string> paths;
  const auto add = [](hid_t /*group*/, const char* name, const auto* /*link*/, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  if (H5Lvisit(file.id(), H5_INDEX_NAME, H5_ITER_INC, add, &paths) < 0) file.corrupted("its index");
  return paths;
}

class ForeignArray {
 public:
  ForeignArray(const Hdf5File& file, std::string name) : file_(file), name_(std::move(name)) {
    register_lzf();
    const hid_t opened = H5Dopen2(file.id(), name_.c_str(), H5P_DEFAULT);
    if (opened < 0) failure_ = Hdf5Failure().words;
    set_.reset(opened);
    if (opened >= 0) creation_.reset(H5Dget_create_plist(opened));
  }

  [[nodiscard]] bool is_array() const { return set_.get() >= 0; }

  /// Why it cannot be read as real numbers, in words that follow its name; or nothing.
  [[nodiscard]] std::string fault() const {
    if (!is_array() && Hdf5Id(H5Gopen2(file_.id(), name_.c_str(), H5P_DEFAULT)).get() >= 0)
      return "is no dataset, but a group. Store the array itself under that name";
    if (!is_array()) {
      return text("cannot be opened by HDF5 ", H5_VERS_MAJOR, '.', H5_VERS_MINOR, ", which says \"", failure_, '"',
                  failure_.find("version") == std::string::npos
                      ? ""
                      : ". A newer HDF5 wrote it: write it again without libver=\"latest\"");
    }
    const H5T_class_t kind = H5Tget_class(Hdf5Id(H5Dget_type(set_.get())).get());
    if (kind != H5T_FLOAT && kind != H5T_INTEGER)
      return "must hold real numbers: store its components as float32 or float64";
    if (H5Pall_filters_avail(creation_.get()) <= 0)
      return "is compressed in a way that this HDF5 cannot undo: use gzip. For lzf, build with liblzf";
    return "";
  }

  /// Likewise, why some of its numbers are not there. For an array without a fault().
  [[nodiscard]] std::string gap(int depth = 0) const {
    if (H5Pget_layout(creation_.get()) == H5D_VIRTUAL) return gap_in_sources(depth);
    const Shape shape = file_.shape(name_);
    std::vector<hsize_t> chunk(shape.size());
    hsize_t needed = 1;
    hsize_t stored = H5Dget_storage_size(set_.get()) > 0 ? 1 : 0;
    if (H5Pget_chunk(creation_.get(), static_cast<int>(chunk.size()), chunk.data()) > 0) {
      for (std::size_t i = 0; i < chunk.size(); ++i) needed *= divide_up(shape[i], static_cast<Index>(chunk[i]));
      H5Dget_num_chunks(set_.get(), Hdf5Id(H5Dget_space(set_.get())).get(), &stored);
    }
    return stored >= needed ? "" : "has parts that were never written. Write all of it, also where it is zero";
  }

  /// All of it, whose size the caller has checked.
  void read(double* numbers) const {
    if (H5Dread(set_.get(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers) < 0) file_.corrupted(name_);
  }

 private:
  /// HDF5 looks for a source beside the file, and then from the working directory.
  [[nodiscard]] std::string gap_in_sources(int depth) const {
    std::size_t count = 0;
    H5Pget_virtual_count(creation_.get(), &count);
    hssize_t covered = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const auto word = [&](const auto& get) {
        std::string found(std::max<ssize_t>(0, get(creation_.get(), i, nullptr, 0)), ' ');
        get(creation_.get(), i, found.data(), found.size() + 1);
        return found;
      };
      const std::string place = word(H5Pget_virtual_filename);
      const std::string name = word(H5Pget_virtual_dsetname);
      std::filesystem::path path = place == "." ? file_.path() : file_.path().parent_path() / place;
      if (!exists(path)) path = place;
      std::string why = depth > 8 ? "is its own source" : "is missing";
      if (depth <= 8 && exists(path)) {
        const Hdf5File other(path, Hdf5File::reading);
        const ForeignArray source(other, name);
        why = source.fault().empty() ? source.gap(depth + 1) : source.fault();
      }
      if (!why.empty()) return text("is a virtual dataset, whose source ", name, " in ", place, ' ', why);
      covered += H5Sget_select_npoints(Hdf5Id(H5Pget_virtual_vspace(creation_.get(), i)).get());
    }
    return covered >= H5Sget_simple_extent_npoints(Hdf5Id(H5Dget_space(set_.get())).get())
               ? ""
               : "is a virtual dataset, whose sources do not cover it";
  }

  const Hdf5File& file_;
  std::string name_;
  std::string failure_;
  Hdf5Id set_;
  Hdf5Id creation_;
};

}  // namespace ewlat::detail
