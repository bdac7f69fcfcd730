camc_add_folders()
camc_stage(elaborate USES camc_calls camc_statements)
