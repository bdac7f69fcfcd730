#include "compiler/present/report/calculation.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "compiler/present/report/steps.h"
#include "compiler/present/report/title_block.h"

namespace camc::report {
namespace {

using model::DefinitionId;
using model::InstanceId;

constexpr std::size_t longestCalculation = 25'000;  // in StepWriter::size; some 150 pages

// One thing in the working, and where it goes.
struct Entry {
  enum class Sort { Value, Instance, Equations, Check, Exhibit };

  Sort sort = Sort::Value;
  std::size_t index = 0;  // in the list of its sort
  Span anchor;            // the designer's statement that it stands at
  bool borrowed = false;  // it is the library's, and follows all else of that statement
};

// Puts every value, check and group of equations either in the block of an instance or in the file's own flow.
class Outline {
 public:
  Outline(const explain::Chain& chain, const std::vector<Exhibit>& exhibits)
      : chain_(chain),
        privacy_(chain.working().privacy()),
        model_(chain.working().model()),
        placed_(model_.definitions.size()) {
    for (DefinitionId id : model_.order) {
      const model::Definition& definition = model_.definitions[id];
      place(id, true, definition.owner == model::none ? definition.declaration : anchorOf(definition.owner));
    }
    for (std::size_t i = 0; i < chain.groups().size(); ++i) placeEquations(i);
    for (std::size_t i = 0; i < model_.checks.size(); ++i) {
      const model::Check& check = model_.checks[i];
      const Span anchor = check.owner == model::none ? check.span : anchorOf(check.owner);
      if (check.verdict != model::noNode) placeSources(check.formula, anchor);
      add(privacy_.publicOwner(check.owner), {Entry::Sort::Check, i, anchor});
    }
    for (std::size_t i = 0; i < exhibits.size(); ++i) add(model::none, {Entry::Sort::Exhibit, i, exhibits[i].site});
    // The files that the design uses come first.
    const FileId design = model_.files.front()->id;
    std::ranges::stable_sort(entries_[model::none], {}, [design](const Entry& entry) {
      return std::tuple(entry.anchor.file == design, entry.anchor.file, entry.anchor.begin, entry.borrowed);
    });
  }

  const std::vector<Entry>& of(InstanceId owner) { return entries_[owner]; }

 private:
  // The statement at the top of a file that an instance comes from; unknown for one of the library's own.
  Span anchorOf(InstanceId id) {
    auto [known, isNew] = anchors_.try_emplace(id);
    if (!isNew) return known->second;
    if (roots_.empty()) {
      for (const model::InstanceInfo& instance : model_.instances) roots_.emplace(instance.path, &instance);
    }
    const std::string_view path = model_.instances[id].path;
    // A used file's name may stand before the path, with dots of its own.
    const std::string_view root = path.substr(0, path.find('.', path.rfind(':') + 1));
    const auto found = roots_.find(root);
    const DefinitionId row = chain_.working().find(std::string(root));
    const Span span = row != model::none      ? model_.definitions[row].declaration
                      : found != roots_.end() ? found->second->statement->span
                                              : model_.instances[id].statement->span;
    return known->second = chain_.working().sources().inLibrary(span) ? Span() : span;
  }

  void add(InstanceId owner, const Entry& entry) {
    if (owner != model::none && !entries_.contains(owner)) {
      // One of the library's own instances, such as a material, goes where it is first needed.
      const Span anchor = anchorOf(owner);
      entries_[model::none].push_back(
          {Entry::Sort::Instance, owner, anchor.known() ? anchor : entry.anchor, !anchor.known()});
    }
    entries_[owner].push_back(entry);
  }

  // A reported value stands where it is written. Any other goes just before the first value that needs it, and so is
  // left out if only a plot does. The library's private values are passed through.
  void place(DefinitionId id, bool written, Span anchor) {
    const model::Definition& definition = model_.definitions[id];
    if (placed_[id] || (definition.reported && !written) || definition.asked || chain_.missingFor(id) != model::none)
      return;
    placed_[id] = true;
    const bool shown = !privacy_.hides(id);
    const bool state = chain_.working().find(definition.path + "'") != model::none;
    if (shown && state) add(definition.owner, {Entry::Sort::Value, id, anchor});
    for (DefinitionId source :
         definition.role == model::Role::Solved ? std::vector<DefinitionId>() : chain_.sourcesOf(id))
      place(source, false, anchor);
    if (shown && !state) add(definition.owner, {Entry::Sort::Value, id, anchor});
  }

  void placeSources(const model::Formula& formula, Span anchor) {
    for (const model::Reference& reference : formula.references) place(reference.definition, false, anchor);
  }

  bool standsAtTop(Span span) const {
    auto holdsIt = [&](const auto& file) {
      return file->id == span.file && std::ranges::binary_search(file->statements, span, {}, &syntax::Statement::span);
    };
    return std::ranges::any_of(model_.files, holdsIt);
  }

  // Equations stand at the objective or at their last `require`. Those in an instance's block stand with the unknown.
  void placeEquations(std::size_t index) {
    const plan::Group& group = chain_.groups()[index];
    const std::vector<DefinitionId> answers = chain_.answersOf(group);
    if (answers.empty()) return;
    const std::vector<const model::Equation*> equations = chain_.equationsOf(group);
    const model::Definition& unknown = model_.definitions[answers.back()];
    const Span written = group.optimizes ? model_.objective->span : equations.empty() ? Span() : equations.back()->span;
    const InstanceId owner = standsAtTop(written) ? model::none : unknown.owner;
    const Span anchor = standsAtTop(written) ? written : owner == model::none ? unknown.declaration : anchorOf(owner);
    for (const model::Equation* equation : equations) placeSources(equation->formula, anchor);
    add(owner, {Entry::Sort::Equations, index, anchor});
  }

  const explain::Chain& chain_;
  const explain::Privacy& privacy_;
  const model::Model& model_;
  std::vector<bool> placed_;
  std::map<InstanceId, std::vector<Entry>> entries_;
  std::map<InstanceId, Span> anchors_;
  std::map<std::string_view, const model::InstanceInfo*> roots_;
};

class BodyWriter {
 public:
  BodyWriter(const explain::Chain& chain, const std::vector<Exhibit>& exhibits)
      : chain_(chain), exhibits_(exhibits), outline_(chain, exhibits), steps_(chain) {}

  Blocks write(const std::vector<syntax::Section>& sections) {
    const explain::Working& working = chain_.working();
    const FileId design = working.model().files.front()->id;
    std::span<const Entry> rest = outline_.of(model::none);
    auto take = [&](auto belongs) {
      const std::span<const Entry> taken(rest.begin(), std::ranges::find_if_not(rest, belongs, &Entry::anchor));
      rest = rest.subspan(taken.size());
      return taken;
    };
    Blocks body;
    while (!rest.empty() && rest.front().anchor.file != design) {
      const FileId file = rest.front().anchor.file;
      const std::string title =
          "From " + (file == noFile ? "the library" : baseName(working.sources().file(file).name));
      body += titled(title, flow(take([&](Span anchor) { return anchor.file == file; }), title));
    }
    for (std::size_t next = 0; next <= sections.size(); ++next) {
      const std::string title = next == 0 ? "Calculation" : sections[next - 1].title;
      const Blocks content =
          flow(take([&](Span anchor) { return next == sections.size() || anchor < sections[next].span; }), title);
      body += next == 0 ? titled(title, content) : blocksOf(Heading{2, title}, prose(sections[next - 1].doc), content);
    }
    body += leftOutNotice(omitted_, "values and checks");
    return body += titled("Functions", steps_.functions());
  }

 private:
  bool isInput(const Entry& entry) const {
    return entry.sort == Entry::Sort::Value && isListedAsInput(chain_, static_cast<DefinitionId>(entry.index));
  }

  // An instance's inputs come first, wherever its kind declares them.
  Blocks instance(InstanceId id) {
    std::vector<Entry> entries = outline_.of(id);
    if (steps_.size() >= longestCalculation) {
      omitted_ += entries.size();
      return {};
    }
    std::ranges::stable_partition(entries, [this](const Entry& entry) { return isInput(entry); });
    Blocks blocks = steps_.opening(id);
    return blocks += flow(entries, "");
  }

  Blocks blocksFor(const Entry& entry) {
    switch (entry.sort) {
      case Entry::Sort::Value: return blocksOf(steps_.formulaStep(static_cast<DefinitionId>(entry.index)));
      case Entry::Sort::Instance: return instance(static_cast<InstanceId>(entry.index));
      case Entry::Sort::Equations: return blocksOf(steps_.groupStep(chain_.groups()[entry.index]));
      case Entry::Sort::Check: return blocksOf(steps_.checkStep(entry.index));
      case Entry::Sort::Exhibit: return exhibits_[entry.index].blocks;
    }
    __builtin_unreachable();
  }

  // Inputs that follow each other share a table.
  Blocks flow(std::span<const Entry> entries, const std::string& title) {
    Blocks blocks;
    Table inputs{"values", {"Input", "Value", ""}};
    auto flush = [&] {
      blocks += inputs;
      inputs.rows.clear();
    };
    bool underHeading = false;
    for (const Entry& entry : entries) {
      const bool isHeaded = entry.sort == Entry::Sort::Instance ||
                            (entry.sort == Entry::Sort::Exhibit &&
                             std::holds_alternative<Heading>(exhibits_[entry.index].blocks.front().content));
      if (steps_.size() >= longestCalculation && !isHeaded && entry.sort != Entry::Sort::Exhibit) {
        ++omitted_;
        continue;
      }
      // Without this, the file's own values would seem to belong to the instance above them.
      if (std::exchange(underHeading, isHeaded) && !isHeaded) blocks += Heading{3, faint(title + ", continued")};
      if (isInput(entry)) {
        inputs.rows.push_back(steps_.inputRow(static_cast<DefinitionId>(entry.index)));
        continue;
      }
      flush();
      blocks += blocksFor(entry);
    }
    flush();
    return blocks;
  }

  const explain::Chain& chain_;
  const std::vector<Exhibit>& exhibits_;
  Outline outline_;
  StepWriter steps_;
  std::size_t omitted_ = 0;
};

}  // namespace

Blocks calculation(const explain::Chain& chain, const std::vector<syntax::Section>& sections,
                   const std::vector<Exhibit>& exhibits) {
  return BodyWriter(chain, exhibits).write(sections);
}

}  // namespace camc::report
