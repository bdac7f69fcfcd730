// What the build puts into the binary from stdlib/. The program in embed.cpp writes the definitions.
#pragma once

#include <span>
#include <string_view>

#include "compiler/source/library/library.h"

namespace camc::library {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

struct EmbeddedDeclaration {
  Namespace space;
  std::string_view name;
  std::string_view opening;
  bool typed;
  Span span;         // its file is a position among the embedded ones
  const char* tree;  // as stored_tree.h writes it
};

std::span<const EmbeddedFile> embeddedFiles();
std::span<const EmbeddedDeclaration> embeddedDeclarations();

}  // namespace camc::library
