#include "materials/spring_curves.hpp"

namespace stanchion {
namespace {

struct KishiChen {
  double k = 0;
  double theta0 = 0;
  double n = 0;

  [[nodiscard]] Response at(double theta) const {
    const double base = 1 + std::pow(theta / theta0, n);
    const double secant = k * std::pow(base, -1 / n);
    return {secant * theta, secant / base};
  }
};

}  // namespace

BackbonePtr kishi_chen_curve(double k, double Mu, double n) {
  return make_backbone(KishiChen{k, Mu / k, n}, {k, Mu, Mu / k});
}

}  // namespace stanchion
