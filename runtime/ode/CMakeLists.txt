find_package(Boost 1.74 REQUIRED)
camc_stage(ode USES camc_intervals camc_scalar HIDES Boost::headers)
