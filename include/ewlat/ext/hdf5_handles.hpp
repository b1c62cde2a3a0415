// HDF5's identifiers and errors, as C++ objects.
#pragma once

#include <hdf5.h>

#include <mutex>
#include <string>
#include <utility>

namespace ewlat::detail {

/// Owns an HDF5 identifier.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id = -1) : id_(id) {}
  Hdf5Id(const Hdf5Id&) = delete;
  Hdf5Id& operator=(const Hdf5Id&) = delete;
  ~Hdf5Id() { reset(); }

  /// Returns whether the old object closed cleanly.
  bool reset(hid_t id = -1) {
    const hid_t old = std::exchange(id_, id);
    return old < 0 || H5Idec_ref(old) >= 0;
  }
  [[nodiscard]] hid_t get() const { return id_; }

 private:
  hid_t id_;
};

/// While it lives, HDF5 prints no errors, and other threads wait: most builds of it are not thread-safe.
class Hdf5Turn {
 public:
  Hdf5Turn() : lock_(mutex()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Hdf5Turn(const Hdf5Turn&) = delete;
  Hdf5Turn& operator=(const Hdf5Turn&) = delete;
  ~Hdf5Turn() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }

 private:
  static std::recursive_mutex& mutex() {
    static std::recursive_mutex one;
    return one;
  }

  std::scoped_lock<std::recursive_mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* data_ = nullptr;
};

/// The innermost cause of the failure of the last call, as HDF5 gives it.
struct Hdf5Failure {
  Hdf5Failure() {
    const H5E_walk2_t take = [](unsigned depth, const H5E_error2_t* error, void* self) -> herr_t {
      if (depth == 0) static_cast<Hdf5Failure*>(self)->words = error->desc;
      if (depth == 0) static_cast<Hdf5Failure*>(self)->kind = error->min_num;
      return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, take, this);
  }

  std::string words;
  hid_t kind = -1;
};

}  // namespace ewlat::detail
