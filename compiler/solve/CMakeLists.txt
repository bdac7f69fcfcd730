camc_add_folders()
camc_stage(solve USES camc_codegen camc_combinations camc_elaborate camc_optimize camc_roots HIDES Threads::Threads)
