// The library's private names are no part of the working: a reader cannot look them up, and they may change. This
// tells which they are, and what a reader is shown in their place. A designer's own private names stay as written.
#pragma once

#include <string>
#include <vector>

#include "compiler/model/model.h"

namespace camc::explain {

class Privacy {
 public:
  Privacy(const model::Model& model, const Sources& sources);

  // Whether a name, a field or a call is one of the library's private ones.
  bool hides(const syntax::Expr& use) const;
  // Whether a value is private, or belongs to a private instance.
  bool hides(model::DefinitionId id) const;
  // The instance itself or, if it is private, the one whose kind declares it.
  model::InstanceId publicOwner(model::InstanceId id) const;
  // A path without the private instances along it.
  std::string publicPath(std::string path) const;

  struct Member {
    const syntax::Statement* statement = nullptr;
    model::InstanceId example = model::none;  // one instance of the kind that declares it
  };

  // What a private name or field in a kind's file stands for, going by the text alone. It has no statement if that is
  // in doubt, or if it is a state, whose formula gives only its start.
  Member memberAt(const syntax::Expr& use) const;
  // Whether a private instance can be called by the name of its kind, which must be public and have no other there.
  bool goesByItsKind(const Member& instance) const;

 private:
  const model::Model& model_;
  const Sources& sources_;
  std::vector<model::InstanceId> publicOwners_;
  std::vector<model::InstanceId> examples_;  // one of each of the library's kinds
};

}  // namespace camc::explain
