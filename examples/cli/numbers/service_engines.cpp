#include "numbers/engines.hpp"

namespace netrel {

NETREL_PROGRAM_PASSES(template, cli::long_float);
NETREL_PROGRAM_PASSES(template, rational);

}  // namespace netrel
