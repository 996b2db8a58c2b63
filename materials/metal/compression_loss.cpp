#include "materials/metal/compression_loss.hpp"

#include <algorithm>
#include <array>

namespace stanchion::inline materials {
namespace {

constexpr std::size_t block = 256;  // Fibres at a time, so that the work arrays fit the stack.

STANCHION_VECTORISED void apply_loss(const FibreBatch& fibres, const double* furthest,
                                     const double* loss, const double* rate) {
  const double* strain = fibres.strain.data();
  double* stress = fibres.stress.data();
  double* tangent = fibres.tangent.data();
#pragma omp simd
  for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
    const double full = stress[i];
    const double lost = loss[i];
    const double slope = rate[i];
    const double kept = full < 0 ? 1 - lost : 1;
    const double growing = -strain[i] >= furthest[i] ? slope : 0;
    stress[i] = kept * full;
    tangent[i] = kept * tangent[i] + simd::min(full, 0) * growing;
  }
}

STANCHION_VECTORISED void find_furthest(const double* strain, const double* before,
                                        double* furthest, std::size_t count) {
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) furthest[i] = simd::max(-strain[i], before[i]);
}

/// A batch's state is every fibre's largest shortening, and then the inner law's.
class CompressionLoss final : public UniaxialLaw {
 public:
  CompressionLoss(LawPtr law, BackbonePtr backbone, BackbonePtr loss)
      : UniaxialLaw(std::move(backbone)),
        law_(std::move(law)),
        loss_(std::move(loss)),
        remembers_(law_->state_size() > 0) {}

  [[nodiscard]] std::size_t state_size() const override {
    return remembers_ ? 1 + law_->state_size() : 0;
  }

  void update(const FibreBatch& fibres) const override {
    const std::size_t n = fibres.strain.size();
    const std::size_t own = remembers_ ? n : 0;
    law_->update(
        {fibres.strain, fibres.stress, fibres.tangent, fibres.committed + own, fibres.trial + own});
    for (std::size_t first = 0; first < n; first += block) {
      const std::size_t count = std::min(block, n - first);
      static constexpr std::array<double, block> virgin{};
      alignas(simd::widest) std::array<double, block> unkept;
      alignas(simd::widest) std::array<double, block> loss;
      alignas(simd::widest) std::array<double, block> rate;
      double* furthest = remembers_ ? fibres.trial + first : unkept.data();
      find_furthest(&fibres.strain[first], remembers_ ? fibres.committed + first : virgin.data(),
                    furthest, count);
      loss_->evaluate({furthest, count}, loss, rate);
      apply_loss({fibres.strain.subspan(first, count), fibres.stress.subspan(first),
                  fibres.tangent.subspan(first)},
                 furthest, loss.data(), rate.data());
    }
  }

 private:
  LawPtr law_;
  BackbonePtr loss_;
  bool remembers_;
};

}  // namespace

LawPtr with_compression_loss(LawPtr law, BackbonePtr backbone, BackbonePtr loss) {
  return std::make_shared<CompressionLoss>(std::move(law), std::move(backbone), std::move(loss));
}

}  // namespace stanchion::inline materials
