find_package(Eigen3 REQUIRED NO_MODULE)
camc_stage(nonlinear USES camc_intervals HIDES Eigen3::Eigen)
