// Fields in a checkpoint. They are always plain, and of doubles.
#pragma once

#include <ewlat/core/archive.hpp>
#include <ewlat/lattice/simd_loop.hpp>

namespace ewlat::detail {

/// The indices are (z, y, x, component).
template <class T>
Shape shape_of(const Lattice<T>& field) {
  const Geometry& box = field.geometry();
  return {box[axis_z], box[axis_y], box[axis_x], count_of<double, T>};
}

/// visit(name, field), which saves it under the prefix.
inline auto field_saver(ArchiveWriter& file, const char* prefix) {
  return [&file, prefix](const std::string& name, const auto& field) {
    file.array(prefix + name, shape_of(field), std::as_bytes(field.values()));
  };
}

inline auto field_loader(const ArchiveReader& file, const char* prefix) {
  return [&file, prefix](const std::string& name, auto& field) {
    file.array(prefix + name, shape_of(field), std::as_writable_bytes(field.values()));
  };
}

template <std::floating_point Number, MadeOfBatches Packed>
void load_packed(const ArchiveReader& file, const char* prefix, const std::string& name,
                 const BasicSimdLoop<Number>& loop, Lattice<Packed>& field) {
  auto plain = loop.unpack(field);
  field_loader(file, prefix)(name, plain);
  loop.pack(plain, field);
}

}  // namespace ewlat::detail
