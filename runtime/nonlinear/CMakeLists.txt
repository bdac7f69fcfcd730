find_package(Eigen3 REQUIRED NO_MODULE)
camc_stage(nonlinear HIDES Eigen3::Eigen)
