camc_stage(format USES camc_diagnostics HIDES camc_syntax)
