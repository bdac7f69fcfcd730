// embed OUTPUT ROOT FILE...: a program that the build runs. It parses the library's files, and writes them and their
// trees as C++. A mistake of syntax in the library fails the build.
#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <iterator>

#include "compiler/source/library/library.h"
#include "compiler/source/library/stored_tree.h"
#include "compiler/source/syntax/parse.h"

namespace {

using namespace camc;
using library::Namespace;
using syntax::StatementKind;

std::string literalOf(std::string_view bytes) {
  std::string literal = "\"";
  for (const unsigned char byte : bytes) {
    const bool isPlain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?';
    literal += isPlain ? std::string(1, static_cast<char>(byte)) : fmt::format("\\{:03o}", byte);
  }
  return literal + '"';
}

// With its length, which the compiler would otherwise count at great cost.
std::string viewOf(std::string_view text) { return fmt::format("{{{}, {}}}", literalOf(text), text.size()); }

Namespace namespaceOf(StatementKind kind) {
  if (kind == StatementKind::Function || kind == StatementKind::Native) return Namespace::Functions;
  if (kind == StatementKind::Kind || kind == StatementKind::Dimension) return Namespace::Types;
  return kind == StatementKind::Unit ? Namespace::Units : Namespace::Values;
}

std::string rowOf(const syntax::Statement& statement, std::string_view text) {
  return fmt::format("{{Namespace{{{}}}, {}, {}, {}, {{{}, {}, {}}}, {}}},\n",
                     static_cast<int>(namespaceOf(statement.kind)), viewOf(statement.name().text),
                     viewOf(text.substr(0, text.find_first_of(" =:"))), statement.type.has_value(), statement.span.file,
                     statement.span.begin, statement.span.end, literalOf(library::storeTree(statement)));
}

}  // namespace

int main(int count, char** arguments) {
  Sources sources;
  Diagnostics diagnostics;
  std::string files;
  std::string declarations;
  for (int i = 3; i < count; ++i) {
    std::ifstream input(arguments[i], std::ios::binary);
    const std::string name = std::filesystem::path(arguments[i]).lexically_relative(arguments[2]);
    const FileId file = sources.add(name, {std::istreambuf_iterator<char>(input), {}});
    files += fmt::format("{{{}, {}}},\n", viewOf(name), viewOf(sources.file(file).text));
    for (const syntax::Statement& statement : syntax::parse(sources, file, diagnostics).statements) {
      if (statement.path.empty())
        diagnostics.push_back(error("misplaced-statement", statement.span, "the library holds only declarations"));
      if (diagnostics.empty()) declarations += rowOf(statement, sources.text(statement.span));
    }
  }
  for (const Diagnostic& diagnostic : diagnostics) fmt::print(stderr, "{}\n", render(diagnostic, sources, false));
  if (!diagnostics.empty()) return 1;
  std::ofstream output(arguments[1]);
  output << "#include \"compiler/source/library/embedded.h\"\n"
         << "namespace camc::library {\n"
         << "constexpr EmbeddedFile allFiles[] = {\n"
         << files << "};\n"
         << "constexpr EmbeddedDeclaration allDeclarations[] = {\n"
         << declarations << "};\n"
         << "std::span<const EmbeddedFile> embeddedFiles() { return allFiles; }\n"
         << "std::span<const EmbeddedDeclaration> embeddedDeclarations() { return allDeclarations; }\n"
         << "}\n";
  return output.flush() ? 0 : 1;
}
