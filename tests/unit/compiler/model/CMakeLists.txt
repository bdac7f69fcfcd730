camc_unit_tests(model camc_model)
