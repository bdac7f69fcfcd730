camc_stage(roots USES camc_nonlinear HIDES camc_scalar)
