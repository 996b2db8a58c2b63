#include "io/version.hpp"

namespace stanchion {

std::string program_version() { return STANCHION_VERSION; }

}  // namespace stanchion
