#include "elements/pressure.hpp"

#include "elements/description.hpp"
#include "elements/rotations.hpp"
#include "elements/solid/shape_functions.hpp"

namespace stanchion {
namespace {

class Pressure final : public Element, public Described {
 public:
  Pressure(std::span<const int> nodes, std::span<const Xyz> positions, const PressureLoad& load)
      : Element(dofs_of(nodes, {ux, uy, uz}), {}),
        first_(positions_of(nodes, positions)),
        load_(load) {
    first_.colwise() -= Vector3(first_.col(0));
  }

  [[nodiscard]] std::size_t state_size() const override { return 0; }
  [[nodiscard]] bool has_symmetric_tangent() const override { return load_.symmetric; }
  [[nodiscard]] Description describe() const override {
    return {.pressure = load_.pressure, .stage = load_.stage};
  }

  [[nodiscard]] bool evaluate(const ElementCall& call) const override {
    const Eigen::Index n = first_.cols();
    const double factor = call.load_factors[load_.stage];
    auto tangent = Eigen::MatrixXd::Map(call.tangent, 3 * n, 3 * n);
    for (const ShapeSample& sample : face_gauss_points(n)) {
      Matrix3 sides = first_.lazyProduct(sample.dN);
      for (Eigen::Index i = 0; i < n && call.kinematics == Kinematics::exact; ++i)
        sides += translation_of(call.nodes[dofs()[3 * i].node]) * sample.dN.row(i);
      for (Eigen::Index i = 0; i < n; ++i) {
        const double share = load_.pressure * sample.weight * sample.N[i];
        const Vector3 per_factor = share * sides.col(0).cross(sides.col(1));
        Vector3::Map(call.force + 3 * i) += factor * per_factor;
        if (call.stage == load_.stage) Vector3::Map(call.force_rate + 3 * i) += per_factor;
        for (Eigen::Index j = 0; j < n && call.kinematics != Kinematics::first_order; ++j) {
          const Matrix3 block =
              factor * share *
              spin(sample.dN(j, 1) * sides.col(0) - sample.dN(j, 0) * sides.col(1));
          tangent.block<3, 3>(3 * i, 3 * j) += load_.symmetric ? Matrix3(block / 2) : block;
          if (load_.symmetric) tangent.block<3, 3>(3 * j, 3 * i) += block.transpose() / 2;
        }
      }
    }
    return true;
  }

 private:
  Eigen::Matrix3Xd first_;
  PressureLoad load_;
};

}  // namespace

std::unique_ptr<Element> make_pressure(std::span<const int> nodes, std::span<const Xyz> positions,
                                       const PressureLoad& load) {
  return std::make_unique<Pressure>(nodes, positions, load);
}

}  // namespace stanchion
