camc_stage(typing USES camc_lookup)
