camc_stage(calls USES camc_expressions)
