// The base of the generated parser's rules. It hides two of ANTLR's look-ups of a child, which use `dynamic_cast` and
// so compare names of types. That was a third of the time of parsing. No rule derives from another, so the exact type
// will do.
#pragma once

#include <ParserRuleContext.h>

#include <typeinfo>
#include <vector>

namespace camc::syntax {

class RuleContext : public antlr4::ParserRuleContext {
 public:
  using ParserRuleContext::ParserRuleContext;

  template <typename Rule>
  Rule* getRuleContext(std::size_t position) {
    for (antlr4::tree::ParseTree* child : children) {
      if (&typeid(*child) == &typeid(Rule) && position-- == 0) return static_cast<Rule*>(child);
    }
    return nullptr;
  }

  template <typename Rule>
  std::vector<Rule*> getRuleContexts() {
    std::vector<Rule*> rules;
    for (antlr4::tree::ParseTree* child : children) {
      if (&typeid(*child) == &typeid(Rule)) rules.push_back(static_cast<Rule*>(child));
    }
    return rules;
  }
};

}  // namespace camc::syntax
