#include "numbers/engines.hpp"

namespace netrel {

NETREL_PROGRAM_ENGINES(template, rational);

}  // namespace netrel
