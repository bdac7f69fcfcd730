camc_unit_tests(format camc_format camc_syntax)
