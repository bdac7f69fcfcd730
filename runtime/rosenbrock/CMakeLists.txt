find_package(Boost 1.74 REQUIRED)
camc_stage(rosenbrock HIDES Boost::headers)
# Odeint's Rosenbrock method stands on uBLAS, which in Boost 1.74 does not compile as C++20.
set_target_properties(camc_rosenbrock PROPERTIES CXX_STANDARD 17)
target_compile_definitions(camc_rosenbrock PRIVATE BOOST_UBLAS_NDEBUG)
