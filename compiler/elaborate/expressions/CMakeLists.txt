camc_stage(expressions USES camc_typing)
