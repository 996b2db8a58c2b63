#pragma once
// Penalty contact on weighted nodal gaps (Puso and Laursen 2004), with Coulomb friction by return
// mapping. The mortar weights and the normals are not linearised.

#include <memory>
#include <optional>

#include "elements/contact/mortar.hpp"

namespace stanchion::inline elements_contact {

/// A model's Contact, between linear faces.
struct ContactPair {
  Faces slave;
  Faces master;
  double friction = 0;
  double modulus = 0;  ///< Young's, of the softer body. The penalty follows from it.
  /// Stresses for a unit of penetration and of elastic slip, where the user gives them.
  std::optional<double> stiffness;
  std::optional<double> sticking;
};

/// Pressure for a unit of penetration: a few times the stiffness of the finest slave element, which
/// Newton's method copes with. It is far stiffer for the few nodes that an edge presses deeper.
struct Penalty {
  double stiffness = 0;
  double stiffening_depth = 0;
  double sticking = 0;
};
Penalty penalty_of(const ContactPair& pair, std::span<const Xyz> positions);

/// The history of one slave node.
struct ContactState {
  struct Slip {
    Xyz trial_shear{};
    Xyz direction{};  ///< The dual variable. Its length is at most one.
  };

  Xyz shear{};  ///< The stress that drags the slave along.
  double pressure = 0;
  double penetration = 0;
  double area = 0;
  Xyz normal{};
  Slip slip;  ///< At the last tangent of this step. Zero if the node did not slip there.
};

/// The contact at one slave node, for one step and one pairing of the surfaces.
struct ContactSetting {
  Penalty penalty;
  double friction = 0;
  std::span<const Xyz> positions;        ///< Before any movement.
  std::span<const NodeState> committed;  ///< Slip counts from here.
};
std::unique_ptr<Element> make_contact_point(MortarNode mortar, const ContactSetting& setting);

}  // namespace stanchion::inline elements_contact
