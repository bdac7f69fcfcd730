camc_unit_tests(solving camc_solving)
