camc_stage(elaborate USES camc_model camc_tables)
