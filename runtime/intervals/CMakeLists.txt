camc_stage(intervals)
