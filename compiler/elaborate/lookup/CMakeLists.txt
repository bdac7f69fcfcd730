camc_stage(lookup USES camc_state)
