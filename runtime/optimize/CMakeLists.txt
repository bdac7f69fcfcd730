find_library(NLOPT_LIBRARY nlopt REQUIRED)
camc_stage(optimize USES camc_nonlinear HIDES camc_scalar ${NLOPT_LIBRARY})
