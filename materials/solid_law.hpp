#pragma once

#include <array>
#include <memory>

#include "materials/metal/flow_curve.hpp"

namespace stanchion::inline materials {

using Principal = std::array<double, 3>;

/// A quadrature point of an isotropic solid, in its principal axes. Tension is positive. At finite
/// strain these are logarithmic strains and Kirchhoff stresses; the element takes care of rotation.
struct SolidPoint {
  /// The trial elastic strain. The return mapping subtracts this step's plastic strain.
  Principal elastic_strain{};
  const double* committed = nullptr;  ///< state_size() numbers, all zero when virgin.
  double* trial = nullptr;
  Principal width{};         ///< Of the element, along each axis: the crack band's width.
  double viscosity = 0;      ///< Of the Duvaut-Lions regularisation: see ElementCall.
  double extrapolation = 0;  ///< The step length for IMPL-EX: see ElementCall.

  Principal stress{};
  std::array<Principal, 3> tangent{};  ///< [a][b]: of stress a with the incoming strain b.
};

/// What a law that softens has to show of a point.
struct SolidDamage {
  double crack_opening = 0;
  double work = 0;          ///< The last step's plastic work, per unit volume.
  double added_work = 0;    ///< The part of that which viscosity and IMPL-EX caused,
  double lagging_work = 0;  ///< and that of IMPL-EX alone.
};

struct PlasticDamageData;

/// Maps strain and committed state to stress, tangent and trial state. It holds no history.
class SolidLaw {
 public:
  SolidLaw(double E, double nu)
      : E_(E), nu_(nu), G_(E / (2 * (1 + nu))), K_(E / (3 * (1 - 2 * nu))) {}
  virtual ~SolidLaw() = default;

  /// At least one: the first number is the equivalent plastic strain.
  [[nodiscard]] virtual std::size_t state_size() const { return 1; }
  [[nodiscard]] virtual bool has_symmetric_tangent() const { return true; }
  /// False if the return mapping does not converge.
  [[nodiscard]] virtual bool update(SolidPoint& point) const = 0;

  /// Of a von Mises law; otherwise null.
  [[nodiscard]] virtual const FlowCurve* flow() const { return nullptr; }

  /// Of plastic-damage concrete; otherwise null.
  [[nodiscard]] virtual const PlasticDamageData* concrete() const { return nullptr; }
  [[nodiscard]] virtual SolidDamage damage(const double* /*state*/) const { return {}; }

  [[nodiscard]] double modulus() const { return E_; }
  [[nodiscard]] double poisson() const { return nu_; }
  [[nodiscard]] double shear_modulus() const { return G_; }
  [[nodiscard]] double bulk_modulus() const { return K_; }

 protected:
  /// Sets the stress and tangent of Hooke's law.
  void respond_elastically(SolidPoint& point) const;

 private:
  double E_;
  double nu_;
  double G_;
  double K_;
};

using SolidLawPtr = std::shared_ptr<const SolidLaw>;

SolidLawPtr elastic_solid(double E, double nu);

/// Von Mises plasticity with isotropic hardening. The curve is read as true stress against
/// logarithmic strain.
SolidLawPtr mises_solid(const Backbone& curve, double nu);

}  // namespace stanchion::inline materials
