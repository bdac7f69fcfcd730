// The things that have names: files, their declarations, instances, and the values of files and instances.
#pragma once

#include <array>

#include "compiler/elaborate/state/picks.h"
#include "compiler/elaborate/state/scopes.h"

namespace camc::state {

// A statement as it acts on one instance. It is written in the instance's block, or copied there by `like`, or set
// from outside by a path such as `lobe.raising.angle = 50 deg`.
struct Entry {
  const Statement* statement = nullptr;
  const Scope* scope = nullptr;  // that its formula sees
  std::size_t depth = 0;         // how many names of its path have been followed
  std::size_t generation = 0;    // how often it was copied; a statement replaces one of another generation
  bool overrides = false;        // it comes from the command line or a sweep, and replaces any other
  bool probes = false;           // its `?` is the probe of Options

  const syntax::Name& name() const { return statement->path[depth]; }
  bool reachesFurther() const { return depth + 1 < statement->path.size(); }
};

// A file's value or an instance's field.
struct Member {
  std::string path;
  Instance* owner = nullptr;  // null in a file
  Entry declared;
  std::optional<Entry> setting;
  std::optional<Entry> rate;
  Instance* instance = nullptr;  // if it declares one
  Cell* cell = nullptr;
  Cell* rateCell = nullptr;
  DefinitionId definition = none;
  DefinitionId rateDefinition = none;

  const syntax::Name& name() const { return declared.statement->name(); }
  bool isInput() const { return declared.statement->kind == StatementKind::Input; }
  // Whether a setting replaces its formula. For a kind's result, a setting is an equation instead.
  bool takesSetting() const { return owner == nullptr || isInput(); }
  // The statement that gives it its value.
  const Entry& source() const { return setting && takesSetting() ? *setting : declared; }
};

// A statement at the top level of a file, or a function in a kind.
struct Declaration {
  const Statement* statement = nullptr;
  Module* module = nullptr;
  Member* member = nullptr;                       // of a value
  Cell* cell = nullptr;                           // of a unit or a dimension
  bool used = false;                              // of a function or a kind
  std::map<std::string, Declaration*> functions;  // of a kind
  Instance* example = nullptr;  // of a kind's function: an instance to check it on, should nothing call it
};

using Declarations = std::map<std::string, Declaration*>;

// One file, the user's or the library's.
struct Module {
  const syntax::File* file = nullptr;  // null in the library, whose declarations are parsed one by one
  FileId id = noFile;
  std::string path;
  std::string prefix;  // of its values' paths, where they would otherwise clash with another file's
  const Scope* scope = nullptr;
  // By library::Namespace. A user's file has its own names and those that it `use`s; a library file, its private ones.
  std::array<Declarations, 4> names;

  bool isLibrary() const { return file == nullptr; }
  Declarations& operator[](library::Namespace space) { return names[static_cast<std::size_t>(space)]; }
};

// Some of the entries of one of the model's tables.
struct Stretch {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Instance {
  std::string path;
  Entry origin;
  Instance* outer = nullptr;  // of a part
  std::size_t depth = 0;      // how many instances it lies in
  Span site;
  std::vector<Entry> incoming;  // the settings that reach it by a path
  bool standIn = false;         // not in the design: made only to look into its kind
  bool reported = true;
  const Row* row = nullptr;    // the row of a table that it is, or lies in
  const Row* cells = nullptr;  // the row that sets its inputs: its own, or that of the instance it is `like`

  // The rest is filled in when it is expanded.
  Cell* expansion = nullptr;
  Declaration* kind = nullptr;  // null if it is broken
  const Scope* body = nullptr;
  const Scope* block = nullptr;
  std::vector<Entry> entries;
  std::map<std::string, Member*> fields;
  std::vector<Member*> parts;
  std::map<std::string, Member*> partsByName;
  bool misspelt = false;  // a setting named no field, so an input that seems absent may be the one that was meant
  InstanceId id = none;
  Stretch checks;  // with those of the instances in it, once it is complete
  Stretch guards;

  // A row with no name is only read, perhaps in a loop, so its values need have no meaning outside that.
  bool isOnlyRead() const { return row != nullptr && row->name == none; }
  const std::string& name() const { return origin.statement->name().text; }
};

// Owns them all, at addresses that do not change.
class Symbols {
 public:
  explicit Symbols(Scopes& scopes) : scopes_(scopes) {}

  Module& addFile(const syntax::File& file, std::string path);
  // The user's: the design first, and then those that it uses.
  const std::vector<Module*>& files() const { return files_; }
  Module& design() const { return *files_.front(); }

  Module& libraryFile(FileId id);
  // Holds the public names of the library that were asked for so far, from whichever of its files.
  Module& library() { return library_; }

  Declaration& add(Declaration declaration);
  Member& add(Member member) { return members_.emplace_back(std::move(member)); }
  Instance& add(Instance instance) { return instances_.emplace_back(std::move(instance)); }

  const std::vector<Declaration*>& userDeclarations() const { return userDeclarations_; }
  const std::deque<Member>& members() const { return members_; }
  const std::deque<Instance>& instances() const { return instances_; }
  // Null if there is none.
  Instance* instanceAt(const std::string& path);

 private:
  Module& addModule(Module module);

  Scopes& scopes_;
  Module library_;
  std::deque<Module> modules_;
  std::vector<Module*> files_;
  std::map<FileId, Module*> libraryFiles_;
  std::deque<Declaration> declarations_;
  std::vector<Declaration*> userDeclarations_;
  std::deque<Member> members_;
  std::deque<Instance> instances_;
};

}  // namespace camc::state
