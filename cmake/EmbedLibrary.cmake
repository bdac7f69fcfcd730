# Writes OUTPUT, a C++ file that holds the text of each of FILES, under its path from ROOT.
set(code "#include \"compiler/source/library/embedded.h\"\n\nstd::vector<camc::library::EmbeddedFile> camc::library::embeddedFiles() {\n  return {\n")
foreach(path ${FILES})
  file(RELATIVE_PATH name ${ROOT} ${path})
  file(READ ${path} text)
  string(APPEND code "    {\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${code}  };\n}\n")
