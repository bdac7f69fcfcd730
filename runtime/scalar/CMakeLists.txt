camc_stage(scalar)
