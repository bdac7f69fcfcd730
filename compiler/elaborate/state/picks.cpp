#include "compiler/elaborate/state/picks.h"

namespace camc::state {

bool Value::isText() const { return sort == Sort::Text || (sort == Sort::Picked && among->isText()); }
bool Value::isInstance() const { return sort == Sort::Instance || (sort == Sort::Picked && !among->isText()); }

}  // namespace camc::state
