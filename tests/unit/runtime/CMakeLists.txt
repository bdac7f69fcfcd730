camc_add_folders()
