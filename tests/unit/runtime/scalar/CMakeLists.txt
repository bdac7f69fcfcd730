camc_unit_tests(scalar camc_scalar)
