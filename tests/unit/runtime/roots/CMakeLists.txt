camc_unit_tests(roots camc_roots)
