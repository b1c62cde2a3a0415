// Lets HDF5 read what h5py compresses with lzf. ewlat::hdf5 defines EWLAT_WITH_LZF where it has found liblzf.
#pragma once

#include <hdf5.h>

#ifdef EWLAT_WITH_LZF
extern "C" {
#include <lzf.h>
}
#endif

namespace ewlat::detail {

inline void register_lzf() {
#ifdef EWLAT_WITH_LZF
  constexpr H5Z_filter_t id = 32000;
  // Its third parameter is the size of a chunk.
  const H5Z_func_t unpack = [](unsigned flags, std::size_t count, const unsigned* parameters, std::size_t bytes,
                               std::size_t* capacity, void** buffer) -> std::size_t {
    void* chunk = (flags & H5Z_FLAG_REVERSE) != 0 && count >= 3 ? H5allocate_memory(parameters[2], true) : nullptr;
    if (chunk == nullptr) return 0;
    const std::size_t size = lzf_decompress(*buffer, static_cast<unsigned>(bytes), chunk, parameters[2]);
    H5free_memory(*buffer);
    *buffer = chunk;
    *capacity = parameters[2];
    return size;
  };
  const H5Z_class2_t lzf{H5Z_CLASS_T_VERS, id, 0, 1, "lzf", nullptr, nullptr, unpack};
  H5Zregister(&lzf);
#endif
}

}  // namespace ewlat::detail
