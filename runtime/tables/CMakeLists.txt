# Static, because loading a shared library would slow the start of every run, and few runs read a workbook.
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)
find_library(MINIZIP_LIBRARY NAMES libminizip.a minizip REQUIRED)
find_library(EXPAT_LIBRARY NAMES libexpat.a expat REQUIRED)
find_library(ZLIB_STATIC libz.a REQUIRED)
camc_stage(tables HIDES ${UTF8PROC_LIBRARY} ${MINIZIP_LIBRARY} ${ZLIB_STATIC} ${EXPAT_LIBRARY} Threads::Threads)
