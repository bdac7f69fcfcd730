camc_unit_tests(plates camc_plates)
