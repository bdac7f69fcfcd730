// Where names live: files, instances and the chains of scopes that expressions see.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <set>

#include "compiler/elaborate/value.h"

namespace camc::elaborate {

struct Module;
struct Scope;

// Which faults are told. Code that will not run is still read for the faults that its text alone shows.
enum class Checking { Everything, NamesAndUnits, Names, Nothing };

// What an evaluation inherits from the one that asked for it.
struct Situation {
  Span site;  // the nearest of the user's text
  Checking checking = Checking::Everything;
  std::vector<Reference>* references = nullptr;
  std::size_t unrolled = 1;  // how many times the loops around it are written out
  std::string_view drawing;  // the path of the random variable whose distribution this is
};

// A value that is worked out when first asked for.
struct Cell {
  enum class State { Waiting, Working, Done };

  std::string name;  // for the message about a circle; empty for a function's argument
  Span span;
  Situation situation;
  std::function<Value()> compute;
  State state = State::Waiting;
  Value value;
};

// A statement as it acts on one instance: written in its block, copied by `like`, or reaching in from outside by a
// path.
struct Entry {
  const syntax::Statement* statement = nullptr;
  const Scope* scope = nullptr;
  std::size_t depth = 0;       // how much of the statement's path lies behind
  std::size_t generation = 0;  // how often it was copied
  bool overrides = false;      // from the command line or a sweep

  const syntax::Name& name() const { return statement->path[depth]; }
  bool reachesFurther() const { return depth + 1 < statement->path.size(); }
};

// A file's value or an instance's field.
struct Member {
  std::string path;
  Instance* owner = nullptr;
  Entry declared;
  std::optional<Entry> setting;
  std::optional<Entry> rate;
  Instance* instance = nullptr;  // if it declares one
  Cell* cell = nullptr;
  Cell* rateCell = nullptr;
  DefinitionId definition = none;
  DefinitionId rateDefinition = none;

  const syntax::Name& name() const { return declared.statement->name(); }
  bool isInput() const { return declared.statement->kind == syntax::StatementKind::Input; }
  // As opposed to a kind's result, for which a setting is an equation.
  bool takesSetting() const { return owner == nullptr || isInput(); }
};

struct Declaration {
  const syntax::Statement* statement = nullptr;
  Module* module = nullptr;
  Member* member = nullptr;                       // of a value
  Cell* cell = nullptr;                           // of a unit or a dimension
  bool used = false;                              // of a function or a kind
  std::map<std::string, Declaration*> functions;  // of a kind
  Instance* example = nullptr;  // of a kind's function: an instance to check it on, should nothing call it
};

struct CallFrame {
  const syntax::Statement* function = nullptr;
  const Instance* instance = nullptr;  // that a kind's function was called on
  const CallFrame* caller = nullptr;
};

struct Scope {
  enum class Kind {
    File,
    KindBody,
    Block,   // of an instance
    Locals,  // of a function or a `for`
    Hiding,  // hides one name of its parent: a statement never sees the name it defines
  };

  Kind kind = Kind::File;
  const Scope* parent = nullptr;
  Module* module = nullptr;
  Instance* instance = nullptr;  // what `self` is
  const CallFrame* call = nullptr;
  bool inKind = false;
  std::shared_ptr<const std::set<std::string>> visible;  // Block: the names written in it
  std::map<std::string, Cell*> locals;
  std::string_view hidden;
};

struct Module {
  const syntax::File* file = nullptr;  // null for the library
  std::string path;
  std::string prefix;  // of its values' paths, where they would otherwise clash with another file's
  const Scope* scope = nullptr;
  std::array<std::map<std::string, Declaration*>, 4> names;  // by library::Namespace; its own, and those it uses

  std::map<std::string, Declaration*>& operator[](library::Namespace space) {
    return names[static_cast<std::size_t>(space)];
  }
};

struct Instance {
  std::string path;
  Entry origin;
  Instance* outer = nullptr;  // of a part
  std::size_t depth = 0;
  Span site;
  std::vector<Entry> incoming;
  bool trial = false;  // made only to check a kind that the design does not use
  bool reported = true;

  // Filled in by `expand`.
  Cell* expansion = nullptr;
  Declaration* kind = nullptr;  // null if it is broken
  const Scope* body = nullptr;
  std::vector<Entry> entries;
  std::shared_ptr<const std::set<std::string>> written;
  std::map<std::string, Member*> fields;
  std::vector<Member*> parts;
  std::map<std::string, Member*> partsByName;
  bool misspelt = false;  // a setting named no field, so an input that seems absent may be that one
  InstanceId id = none;

  const std::string& name() const { return origin.statement->name().text; }
};

}  // namespace camc::elaborate
