find_package(Boost REQUIRED)
find_library(MPFR_LIBRARY mpfr)
find_library(GMP_LIBRARY gmp)
# The referee is a package of the tests, which a plain build need not have.
if(MPFR_LIBRARY AND GMP_LIBRARY)
  camc_unit_tests(enclosure camc_enclosure camc_model Boost::headers ${MPFR_LIBRARY} ${GMP_LIBRARY})
endif()
