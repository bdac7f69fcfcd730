camc_stage(optimize USES camc_nonlinear HIDES camc_scalar)
