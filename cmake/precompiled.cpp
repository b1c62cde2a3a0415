// The one source of the target ewlat::precompiled: all the definitions that core/build.hpp lets other files skip.
#define EWLAT_PRECOMPILING
#include <ewlat/ewlat.hpp>

template ewlat::detail::Spectrum ewlat::detail::spectrum_of(const ComplexMatrix&);
template double ewlat::detail::largest_singular_value(const ComplexMatrix&);
template ewlat::ComplexMatrix ewlat::detail::nearest_unitary(const ComplexMatrix&);
template class ewlat::detail::DynamicBosons<ewlat::BosonFields<>>;
template class ewlat::detail::PackedFields<ewlat::BosonFields<>, float>;
template class ewlat::detail::PackedFields<ewlat::BosonFields<>, double>;
template class ewlat::detail::ChernSimonsSums<float>;
template class ewlat::detail::ChernSimonsSums<double>;
template class ewlat::detail::LinkFlow<float>;
template class ewlat::detail::LinkFlow<double>;
template class ewlat::detail::CpOddLinks<float>;
template class ewlat::detail::CpOddLinks<double>;
