// The chain of scopes that an expression sees, from the innermost out to its file. lookup/names.h searches it.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "compiler/elaborate/state/cells.h"

namespace camc::state {

struct Module;

struct CallFrame {
  const Statement* function = nullptr;
  const Instance* instance = nullptr;  // that a kind's function was called on
  const CallFrame* caller = nullptr;
};

using NameSet = std::shared_ptr<const std::set<std::string>>;

struct Scope {
  enum class Kind {
    File,
    KindBody,
    Block,   // of an instance
    Locals,  // of a function or a `for`
    Hiding,  // hides one name of its parent: a statement never sees the name that it defines
  };

  Kind kind = Kind::File;
  const Scope* parent = nullptr;
  Module* module = nullptr;
  Instance* instance = nullptr;  // what `self` is
  const CallFrame* call = nullptr;
  bool inKind = false;
  NameSet visible;                      // Block: the names written in it
  std::map<std::string, Cell*> locals;  // Locals
  std::string_view hidden;              // Hiding
};

// Owns all scopes, since a lazy value may need its scope long after the call or the loop that made it has ended.
class Scopes {
 public:
  const Scope* file(Module& module);
  const Scope* kindBody(Instance& instance, const Scope* parent);
  const Scope* block(Instance& instance, NameSet visible, const Scope* parent);
  // The caller adds the parameters and the local values.
  Scope* call(const CallFrame& frame, const Scope* parent);
  const Scope* binding(const std::string& name, Cell* cell, const Scope* parent);
  // `name` must outlive the scope.
  const Scope* hiding(const std::string& name, const Scope* parent);

 private:
  Scope* add(Scope::Kind kind, const Scope* parent);

  std::deque<Scope> scopes_;
  std::deque<CallFrame> frames_;
};

}  // namespace camc::state
