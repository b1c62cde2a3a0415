#define BOOST_TEST_MODULE ewlat
#include <boost/test/unit_test.hpp>
#include <filesystem>

/// Boost.Test takes it for an error if a filter leaves nothing to run. This keeps the test `other_suites` from that.
BOOST_AUTO_TEST_CASE(the_reference_data_are_in_place) { BOOST_TEST(std::filesystem::is_directory(EWLAT_TEST_DATA)); }
