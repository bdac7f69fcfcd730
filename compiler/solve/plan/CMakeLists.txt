camc_stage(plan USES camc_model)
