#include "specimens/cfst/cfst.hpp"
#include "specimens/kind.hpp"
#include "specimens/material/material.hpp"

namespace stanchion {

const std::vector<Kind>& all_kinds() {
  static const std::vector<Kind> kinds = {
      cfst::kind(),
      material::kind(),
  };
  return kinds;
}

}  // namespace stanchion
