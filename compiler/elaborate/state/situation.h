// What an evaluation inherits from the one that asked for it. It is changed only by a `Within` (context.h).
#pragma once

#include <string_view>
#include <vector>

#include "compiler/elaborate/state/vocabulary.h"

namespace camc::state {

// Which faults are reported, from most to fewest. Code that will not run, such as the other branch of a constant
// `if`, is still read for the faults that would show whatever its inputs were.
enum class Checking { Everything, NamesAndUnits, Names, Nothing };

struct Member;

struct Situation {
  Span site;  // the nearest of the user's text, where a fault inside the library is reported
  Checking checking = Checking::Everything;
  std::vector<Reference>* references = nullptr;  // collects the definitions that the formula in hand uses
  std::size_t unrolled = 1;                      // how many times the loops around it are written out
  std::string_view randomVariable;               // the path of the variable whose distribution is being read
  const Member* member = nullptr;                // whose formula this is

  // Each gives a copy with one change.
  Situation at(Span newSite) const { return changed(&Situation::site, newSite); }
  Situation reporting(Checking faults) const { return changed(&Situation::checking, faults); }
  Situation recordingIn(std::vector<Reference>* list) const { return changed(&Situation::references, list); }
  Situation repeated(std::size_t times) const { return changed(&Situation::unrolled, unrolled * times); }
  Situation distributing(std::string_view path) const { return changed(&Situation::randomVariable, path); }
  Situation defining(const Member* defined) const { return changed(&Situation::member, defined); }

 private:
  template <typename Field>
  Situation changed(Field Situation::* field, Field value) const {
    Situation copy = *this;
    copy.*field = value;
    return copy;
  }
};

}  // namespace camc::state
