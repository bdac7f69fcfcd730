find_package(Eigen3 REQUIRED NO_MODULE)
camc_stage(plates HIDES Eigen3::Eigen)
