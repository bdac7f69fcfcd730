camc_stage(output USES camc_solve)
