#include "kernels.hpp"

template std::unique_ptr<ewlat::detail::FieldStore> ewlat::detail::make_store<float>(const Roster&, double);
template std::unique_ptr<ewlat::detail::FieldStore> ewlat::detail::make_store<double>(const Roster&, double);
