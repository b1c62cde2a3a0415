#define BOOST_TEST_MODULE ewlat
#include <boost/test/unit_test.hpp>
