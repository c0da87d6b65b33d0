#include "numbers/engines.hpp"

namespace netrel {

NETREL_PROGRAM_ENGINES(template, cli::long_float);

}  // namespace netrel
