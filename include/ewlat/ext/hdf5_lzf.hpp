// Reads arrays that h5py has written with compression="lzf". HDF5 itself does not have that filter.
#pragma once

#include <hdf5.h>

#include <cstddef>
#include <optional>
#include <span>

namespace ewlat::detail {

/// The size of what was unpacked into `out`; nothing if the data is damaged or does not fit. The top three bits of a
/// control byte are 0 before a run of plain bytes. Otherwise they count bytes to repeat from earlier in the output.
inline std::optional<std::size_t> unpack_lzf(std::span<const unsigned char> in, std::span<unsigned char> out) {
  std::size_t written = 0;
  for (std::size_t read = 0; read < in.size();) {
    const std::size_t low = in[read] % 32;
    std::size_t count = in[read++] / 32;
    if (count == 0) {
      if (low >= in.size() - read || low >= out.size() - written) return std::nullopt;
      for (std::size_t i = 0; i <= low; ++i) out[written++] = in[read++];
      continue;
    }
    if (count == 7 && read < in.size()) count += in[read++];
    if (read == in.size()) return std::nullopt;
    const std::size_t back = 256 * low + in[read++] + 1;
    if (back > written || count + 2 > out.size() - written) return std::nullopt;
    for (std::size_t i = 0; i < count + 2; ++i, ++written) out[written] = out[written - back];
  }
  return written;
}

/// Lends HDF5 the filter, unless it has one. The filter's third parameter is the size of a chunk.
inline void register_lzf() {
  constexpr H5Z_filter_t id = 32000;
  const H5Z_func_t filter = [](unsigned flags, std::size_t count, const unsigned* parameters, std::size_t bytes,
                               std::size_t* capacity, void** buffer) -> std::size_t {
    if ((flags & H5Z_FLAG_REVERSE) == 0 || count < 3) return 0;
    auto* chunk = static_cast<unsigned char*>(H5allocate_memory(parameters[2], true));
    if (chunk == nullptr) return 0;
    const auto size = unpack_lzf({static_cast<const unsigned char*>(*buffer), bytes}, {chunk, parameters[2]});
    H5free_memory(size ? *buffer : chunk);
    if (!size) return 0;
    *buffer = chunk;
    *capacity = parameters[2];
    return *size;
  };
  const H5Z_class2_t lzf{H5Z_CLASS_T_VERS, id, 0, 1, "lzf", nullptr, nullptr, filter};
  if (H5Zfilter_avail(id) <= 0) H5Zregister(&lzf);
}

}  // namespace ewlat::detail
