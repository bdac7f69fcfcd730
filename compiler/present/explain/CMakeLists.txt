camc_stage(explain USES camc_output)
