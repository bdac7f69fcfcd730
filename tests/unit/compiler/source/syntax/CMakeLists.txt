camc_unit_tests(syntax camc_syntax)
