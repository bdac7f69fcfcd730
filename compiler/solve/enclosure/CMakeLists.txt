camc_stage(enclosure USES camc_graph)
