#include "kernels.hpp"

template std::unique_ptr<ewlat::detail::FieldStore> ewlat::detail::make_store<float>(const Roster&, double);
template std::unique_ptr<ewlat::detail::FieldStore> ewlat::detail::make_store<double>(const Roster&, double);
template ewlat::detail::Spectrum ewlat::detail::spectrum_of(const ComplexMatrix&);
template double ewlat::detail::largest_singular_value(const ComplexMatrix&);
template ewlat::ComplexMatrix ewlat::detail::nearest_unitary(const ComplexMatrix&);
