#include "compiler/source/library/stored_tree.h"

#include <cstring>
#include <type_traits>

namespace camc::library {
namespace {

using namespace syntax;

// One walk both stores and loads. `Bytes` moves plain values in its own direction. Structured bindings make a field
// that is added to the tree, and not here, an error.
template <typename Bytes>
struct TreeWalk {
  template <typename... Fields>
  void all(Fields&... fields) {
    (visit(fields), ...);
  }

  template <typename Scalar>
    requires std::is_scalar_v<Scalar>
  void visit(Scalar& value) {
    bytes.move(&value, sizeof value);
  }

  template <typename Sequence>
  void visitSize(Sequence& sequence) {
    auto size = static_cast<std::uint32_t>(sequence.size());
    visit(size);
    sequence.resize(size);
  }

  void visit(std::string& text) {
    visitSize(text);
    bytes.move(text.data(), text.size());
  }

  template <typename Element>
  void visit(std::vector<Element>& elements) {
    visitSize(elements);
    for (Element& element : elements) visit(element);
  }

  template <typename Value>
  void visit(std::optional<Value>& optional) {
    bool isThere = optional.has_value();
    visit(isThere);
    if (isThere) visit(optional ? *optional : optional.emplace());
  }

  void visit(Span& span) {
    bool known = span.known();
    visit(known);
    if (!known) return;
    span.file = file;
    all(span.begin, span.end);
  }

  void visit(Name& name) {
    auto& [text, span] = name;
    all(text, span);
  }
  void visit(UnitFactor& factor) {
    auto& [name, numerator, denominator, divides] = factor;
    all(name, numerator, denominator, divides);
  }
  void visit(Unit& unit) {
    auto& [text, span, factors] = unit;
    all(text, span, factors);
  }
  void visit(Expr& expr) {
    auto& [kind, span, number, name, unit, operators, operands] = expr;
    all(kind, span, number, name, unit, operators, operands);
  }
  void visit(Type& type) {
    auto& [span, list, options, product] = type;
    all(span, list, options, product);
  }
  void visit(Condition& condition) {
    auto& [reason, test] = condition;
    all(reason, test);
  }
  void visit(Unknown& unknown) {
    auto& [span, low, high, near, among] = unknown;
    all(span, low, high, near, among);
  }
  void visit(Item& item) {
    auto& [value, shownIn] = item;
    all(value, shownIn);
  }
  void visit(Statement& statement) {
    auto& [kind, span, doc, head, path, label, type, value, unknown, conditions, shownIn, items, parameters, body] =
        statement;
    all(kind, span, doc, head, path, label, type, value, unknown, conditions, shownIn, items, parameters, body);
  }

  Bytes bytes;
  FileId file;
};

struct Storing {
  void move(const void* value, std::size_t size) { written.append(static_cast<const char*>(value), size); }
  std::string written;
};

struct Loading {
  void move(void* value, std::size_t size) {
    std::memcpy(value, next, size);
    next += size;
  }
  const char* next;
};

}  // namespace

std::string storeTree(Statement statement) {
  TreeWalk<Storing> walk{{}, statement.span.file};
  walk.visit(statement);
  return std::move(walk.bytes.written);
}

Statement loadTree(const char* bytes, FileId file) {
  Statement statement;
  TreeWalk<Loading>{{bytes}, file}.visit(statement);
  return statement;
}

}  // namespace camc::library
