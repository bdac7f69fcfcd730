camc_unit_tests(codegen camc_codegen)
