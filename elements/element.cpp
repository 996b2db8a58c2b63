#include "elements/element.hpp"

namespace stanchion {

std::vector<Dof> dofs_of(std::span<const int> nodes, std::initializer_list<Freedom> freedoms) {
  std::vector<Dof> dofs;
  for (const int node : nodes) {
    for (const Freedom freedom : freedoms) dofs.push_back({node, freedom});
  }
  return dofs;
}

}  // namespace stanchion
