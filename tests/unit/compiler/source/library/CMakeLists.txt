camc_unit_tests(library camc_library)
