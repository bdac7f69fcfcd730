#include "compiler/elaborate/state/value.h"

#include "compiler/elaborate/state/picks.h"
#include "compiler/elaborate/state/symbols.h"

namespace camc::state {

bool Value::isText() const { return sort == Sort::Text || (sort == Sort::Picked && among->isText()); }
bool Value::isInstance() const { return sort == Sort::Instance || (sort == Sort::Picked && !among->isText()); }
std::string Value::absentPath() const { return instance != nullptr ? instance->path + "." + text : text; }

}  // namespace camc::state
