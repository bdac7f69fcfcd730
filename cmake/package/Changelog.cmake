# Debian requires a changelog. camc's history is in git, so this one only names the commit.
function(camc_write_changelog output source version contact)
  execute_process(COMMAND git log -1 --format=%H WORKING_DIRECTORY ${source} OUTPUT_VARIABLE commit
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT commit)
    set(commit "unknown")
  endif()
  string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
  file(WRITE ${output}
       "camc (${version}) unstable; urgency=medium\n\n  * Built from commit ${commit}.\n\n -- ${contact}  ${date}\n")
  execute_process(COMMAND gzip -9nf ${output} COMMAND_ERROR_IS_FATAL ANY)
endfunction()
