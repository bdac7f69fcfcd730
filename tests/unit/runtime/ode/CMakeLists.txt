camc_unit_tests(ode camc_ode)
