camc_stage(roots USES camc_nonlinear camc_scalar)
