camc_stage(diff USES camc_solve HIDES camc_output)
