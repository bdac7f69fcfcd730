# cmake -DSOURCE=… -DBINARY=… -DOUTPUT=… -P Vsix.cmake
# One VS Code extension that holds the highlighting, the language client and camc itself.
set(stage ${OUTPUT}.files)
set(extension ${stage}/extension)
file(REMOVE_RECURSE ${stage})
file(COPY ${SOURCE}/grammar/vscode/ ${SOURCE}/grammar/vscode-lsp/extension.js DESTINATION ${extension})
file(COPY ${SOURCE}/grammar/vscode-lsp/package.json ${SOURCE}/grammar/vscode-lsp/package-lock.json DESTINATION ${stage})
execute_process(COMMAND npm ci --ignore-scripts --no-audit --no-fund --no-bin-links WORKING_DIRECTORY ${stage}
                COMMAND_ERROR_IS_FATAL ANY)
file(RENAME ${stage}/node_modules ${extension}/node_modules)
execute_process(COMMAND strip -o ${extension}/camc ${BINARY} COMMAND_ERROR_IS_FATAL ANY)
include(${CMAKE_CURRENT_LIST_DIR}/Notices.cmake)
camc_write_notices(${extension}/third-party-notices.txt)

file(READ ${SOURCE}/grammar/vscode/package.json manifest)
file(READ ${SOURCE}/grammar/vscode-lsp/package.json client)
foreach(key engines activationEvents dependencies)
  string(JSON value GET "${client}" ${key})
  string(JSON manifest SET "${manifest}" ${key} "${value}")
endforeach()
set(description "Highlighting, diagnostics and solved values for .cam machine design files")
string(JSON manifest SET "${manifest}" description "\"${description}\"")
string(JSON manifest SET "${manifest}" main [["./extension.js"]])
file(WRITE ${extension}/package.json "${manifest}\n")

foreach(key name displayName version publisher)
  string(JSON ${key} GET "${manifest}" ${key})
endforeach()
string(JSON engine GET "${manifest}" engines vscode)
configure_file(${CMAKE_CURRENT_LIST_DIR}/extension.vsixmanifest.in ${stage}/extension.vsixmanifest @ONLY)
file(WRITE "${stage}/[Content_Types].xml" [[<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
]])
execute_process(COMMAND ${CMAKE_COMMAND} -E tar cf ${OUTPUT} --format=zip extension.vsixmanifest "[Content_Types].xml"
                        extension WORKING_DIRECTORY ${stage} COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE_RECURSE ${stage})
