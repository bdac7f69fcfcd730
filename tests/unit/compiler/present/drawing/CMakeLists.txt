camc_unit_tests(drawing camc_drawing)
