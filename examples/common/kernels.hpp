// Include this, and link the target ewlat_kernels, to use the fermion kernels and matrix decompositions of kernels.cpp
// in place of compiling them again. It only saves build time: the programs, tests and benchmarks all share one copy.
#pragma once

#include <ewlat/algebra/decompose.hpp>
#include <ewlat/kernels/batched_store.hpp>

extern template std::unique_ptr<ewlat::detail::FieldStore> ewlat::detail::make_store<float>(const Roster&, double);
extern template std::unique_ptr<ewlat::detail::FieldStore> ewlat::detail::make_store<double>(const Roster&, double);
extern template ewlat::detail::Spectrum ewlat::detail::spectrum_of(const ComplexMatrix&);
extern template double ewlat::detail::largest_singular_value(const ComplexMatrix&);
extern template ewlat::ComplexMatrix ewlat::detail::nearest_unitary(const ComplexMatrix&);
