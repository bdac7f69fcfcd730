camc_stage(reference USES camc_model HIDES camc_elaborate camc_output)
