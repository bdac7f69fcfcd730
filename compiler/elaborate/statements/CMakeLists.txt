camc_stage(statements USES camc_expressions)
