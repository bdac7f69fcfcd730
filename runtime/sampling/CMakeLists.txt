find_package(Eigen3 REQUIRED NO_MODULE)
camc_stage(sampling HIDES Eigen3::Eigen Threads::Threads)

# Only these two files may hold wider instructions; normals.cpp calls them where the processor has them.
set_source_files_properties(normals_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
set_source_files_properties(normals_avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f")
set_source_files_properties(mixture.cpp correlation.cpp PROPERTIES COMPILE_OPTIONS "-O3")
