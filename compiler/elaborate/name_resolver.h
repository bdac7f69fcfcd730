// The compiler's own name lookup, for an editor. It answers for any place in a design, also in a half-typed line or in
// a kind that nothing uses, and evaluates only what it takes to follow a path.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "compiler/elaborate/elaborate.h"

namespace camc::elaborate {

class NameResolver {
 public:
  // Each name with the statement that declares it. For a field, that is the kind's statement, not one that sets it.
  using Names = std::map<std::string, const syntax::Statement*>;
  using Path = std::span<const std::string>;  // the names of `a.b.c`, which may start with `self` or `outer`

  // A `use`d file that cannot be read counts as empty. Make and use this within `onLargeStack`.
  NameResolver(Sources& sources, FileId design, FileReader readFile = tables::readFile);
  ~NameResolver();

  // The design, and then the files that it uses.
  const std::vector<std::shared_ptr<const syntax::File>>& files() const;
  library::Library& library();

  // What can be named at `place` without a dot, the library's names included. The variable of a `for` has no
  // statement, so it is left out, with whatever it hides.
  Names visibleAt(Span place, library::Namespace space);
  // The fields and parts, or the functions, that may follow `owner.` at `place`. Empty if it is no instance.
  Names membersOf(Path owner, Span place, library::Namespace space = library::Namespace::Values);
  // What `path` means at `place`, its last name being in `space`. Null if nothing.
  const syntax::Statement* resolve(Path path, Span place, library::Namespace space = library::Namespace::Values);

 private:
  class Search;

  std::unique_ptr<Search> search_;
};

}  // namespace camc::elaborate
