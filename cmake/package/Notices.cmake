# The notices of the libraries whose code is inside the binary, from the copyright files of their Debian packages.
# The C runtime is the only shared library, and brings its own.
set(camc_embedded_packages
    libantlr4-runtime-dev
    libcli11-dev
    libeigen3-dev
    libexpat1-dev
    libfast-float-dev
    libfmt-dev
    libminizip-dev
    libutf8proc-dev
    libzstd-dev
    llvm-19-dev
    nlohmann-json3-dev
    zlib1g-dev)

# With a fourth argument, only the text from the last place where that stands, to the next blank line.
function(camc_append_notice output title path)
  if(EXISTS "${path}")
    file(READ ${path} text)
    if(ARGC GREATER 3)
      string(FIND "${text}" "${ARGV3}" start REVERSE)
      string(SUBSTRING "${text}" ${start} -1 text)
      string(REGEX REPLACE "\n\n.*" "\n" text "${text}")
    endif()
  else()
    message(WARNING "The notice of ${title} is missing: add it before you pass this build on")
    set(text "This notice was not on the machine that camc was built on.\n")
  endif()
  string(REPEAT "=" 79 rule)
  file(APPEND ${output} "\n${rule}\n${title}\n${rule}\n\n${text}")
endfunction()

function(camc_write_notices output)
  file(WRITE ${output} "camc holds code from the libraries below. These notices are theirs, and say nothing of camc's own terms.
The source of each, Eigen's under the MPL among them, is that of the Debian package named: apt-get source NAME.\n")
  foreach(package IN LISTS camc_embedded_packages)
    camc_append_notice(${output} ${package} /usr/share/doc/${package}/copyright)
  endforeach()
  # Boost's file lists two megabytes of authors, and its licence asks for no list with a binary.
  file(GLOB boost /usr/share/doc/libboost[0-9]*.[0-9][0-9]-dev/copyright)
  list(POP_BACK boost newest)
  camc_append_notice(${output} libboost-dev "${newest}" "License: BSL-1.0\n ")
  camc_append_notice(${output} "libstdc++ and libgcc" /usr/share/doc/libstdc++6/copyright
                     "The following runtime libraries are licensed under the terms of the")
  camc_append_notice(${output} "Apache-2.0, which notices above refer to" /usr/share/common-licenses/Apache-2.0)
endfunction()
