# Writes OUTPUT, a C++ file that holds the text of each of FILES.
set(code "#include \"compiler/source/library/embedded.h\"\n\nstd::vector<camc::library::EmbeddedFile> camc::library::embeddedFiles() {\n  return {\n")
foreach(path ${FILES})
  get_filename_component(name ${path} NAME)
  file(READ ${path} text)
  string(APPEND code "    {\"stdlib/${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${code}  };\n}\n")
