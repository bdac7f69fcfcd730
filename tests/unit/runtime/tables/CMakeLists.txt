camc_unit_tests(tables camc_tables)
