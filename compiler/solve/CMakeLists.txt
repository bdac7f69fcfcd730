camc_add_folders()
camc_stage(solve USES camc_codegen camc_elaborate camc_solving HIDES Threads::Threads)
