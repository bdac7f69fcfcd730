find_package(Boost 1.74 REQUIRED)
camc_stage(quadrature USES camc_intervals camc_scalar HIDES Boost::headers)
