camc_unit_tests(graph camc_graph)
