find_package(Eigen3 REQUIRED NO_MODULE)
camc_stage(kernels HIDES camc_plates camc_scalar Eigen3::Eigen)
