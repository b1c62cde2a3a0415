// How the programs of this folder print: one line "label kind values..." for each result. The kind says how closely
// the values must match those of release 1.
#pragma once

#include <cstdio>
#include <ewlat/ewlat.hpp>
#include <string>

namespace pinned {

template <class... Values>
void print(const std::string& label, const char* kind, const Values&... values) {
  std::printf("%s %s", label.c_str(), kind);
  (std::printf(" %.15g", static_cast<double>(values)), ...);
  std::printf("\n");
}

/// Counts, truths, and results in double precision.
template <class... Values>
void show(const std::string& label, const Values&... values) {
  print(label, "double", values...);
}

/// Results that went through floats.
template <class... Values>
void show_float(const std::string& label, const Values&... values) {
  print(label, "float", values...);
}

/// A prediction of memory.
inline void show_bytes(const std::string& label, double bytes) { print(label, "bytes", bytes); }

inline void show_text(const std::string& label, const std::string& text) {
  std::printf("%s text %s\n", label.c_str(), text.c_str());
}

/// Whether `action` throws an Error.
template <class Error, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

/// A sum that tells the sites apart.
inline double checksum(const ewlat::Lattice<double>& field) {
  return ewlat::sum_over_sites(field.geometry(), [&](ewlat::Site x) { return field[x] * (1 + x.index() % 7); });
}

}  // namespace pinned
