camc_stage(combinations)
