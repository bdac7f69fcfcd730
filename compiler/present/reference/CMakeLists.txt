camc_stage(reference USES camc_library HIDES camc_elaborate camc_output)
