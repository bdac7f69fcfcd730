find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)
camc_stage(diagnostics HIDES ${UTF8PROC_LIBRARY})
