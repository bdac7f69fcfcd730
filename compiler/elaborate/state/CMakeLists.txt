camc_stage(state USES camc_model camc_tables)
