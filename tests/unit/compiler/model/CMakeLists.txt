camc_add_folders()
camc_unit_tests(model camc_model)
