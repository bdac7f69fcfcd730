camc_stage(drawing)
