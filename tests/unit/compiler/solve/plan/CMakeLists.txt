camc_unit_tests(plan camc_plan)
