#include "compiler/elaborate/name_resolver.h"

#include <doctest/doctest.h>

using namespace camc;
using library::Namespace;

namespace {

// A design, asked at the place where `@` stands in its text.
class Asked {
 public:
  explicit Asked(std::string text)
      : offset_(static_cast<std::uint32_t>(text.find('@'))),
        file_(sources_.add("design.cam", text.erase(offset_, 1))),
        resolver_(sources_, file_) {}

  // The text of the statement that declares it.
  std::string meaningOf(const std::vector<std::string>& path, Namespace space = Namespace::Values) {
    const syntax::Statement* statement = resolver_.resolve(path, place(), space);
    return statement == nullptr ? "" : std::string(sources_.text(statement->span));
  }

  std::string membersOf(const std::vector<std::string>& path, Namespace space = Namespace::Values) {
    std::string names;
    for (const auto& member : resolver_.membersOf(path, place(), space)) names += member.first + " ";
    return names;
  }

  bool sees(const std::string& name, Namespace space = Namespace::Values) {
    return resolver_.visibleAt(place(), space).contains(name);
  }

 private:
  Span place() const { return {file_, offset_, offset_}; }

  Sources sources_;
  std::uint32_t offset_;
  FileId file_;
  elaborate::NameResolver resolver_;
};

const std::string kinds =
    "kind rod { input size; _half = size / 2; fn at(x) = x; fn _own() = 1 }\n"
    "kind rack { input held: rod; input load }\n";

}  // namespace

TEST_CASE("a block sees what is written in it, but a statement not its own name") {
  Asked asked(kinds + "size = 1\nrack r { load = 2; rod a { size = @size } }");
  CHECK(asked.meaningOf({"size"}) == "size = 1");
  CHECK(asked.meaningOf({"self", "size"}) == "input size");
  CHECK(asked.meaningOf({"load"}) == "input load");
  CHECK_FALSE(asked.sees("held"));
  CHECK(asked.membersOf({"outer"}) == "a held load ");
}

TEST_CASE("a path leads through copies, other names and inputs that are not set") {
  Asked asked(kinds + "rack r { rod a {} }\nrack q like r {}\nother = q.a\nrack b like lost {}\nx = @1");
  CHECK(asked.membersOf({"other"}) == "size ");
  CHECK(asked.membersOf({"q", "held"}, Namespace::Functions) == "at ");
  CHECK(asked.membersOf({"b"}) == "held load ");
  CHECK(asked.membersOf({"x"}).empty());
  CHECK(asked.meaningOf({"lost", "size"}).empty());
}

TEST_CASE("a function in an unused kind sees its parameters, its kind and what is private to its file") {
  Asked asked(kinds + "kind k { input n; fn sin(x) = 1; fn f(r: rod) { twice = 2; @twice } }");
  CHECK(asked.meaningOf({"twice"}) == "twice = 2");
  CHECK(asked.sees("n"));
  CHECK(asked.meaningOf({"sin"}, Namespace::Functions) == "fn sin(x) = 1");
  CHECK(asked.sees("cos", Namespace::Functions));
  CHECK(asked.membersOf({"r"}) == "_half size ");
  CHECK(asked.membersOf({"r"}, Namespace::Functions) == "_own at ");
}

TEST_CASE("the variable of a `for` hides a name, and has the fields of what it goes through") {
  Asked asked(kinds + "use \"missing.cam\"\np = 1\nrod a {}\nx = sum(@p.size for p in [a])");
  CHECK_FALSE(asked.sees("p"));
  CHECK(asked.membersOf({"p"}) == "size ");
  CHECK(asked.sees("mm", Namespace::Units));
}
