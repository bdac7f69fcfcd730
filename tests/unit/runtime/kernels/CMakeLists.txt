camc_unit_tests(kernels camc_kernels)
