find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
camc_stage(ode USES camc_intervals camc_scalar camc_rosenbrock HIDES Boost::headers Eigen3::Eigen)
set_source_files_properties(spectrum.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
