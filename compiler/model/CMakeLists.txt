camc_add_folders()
camc_stage(model USES camc_graph camc_library camc_syntax)
