#pragma once

#include <memory>
#include <span>

#include "materials/backbone.hpp"

namespace stanchion::inline materials {

/// Fibres of one material. Tension is positive.
struct FibreBatch {
  std::span<const double> strain;
  std::span<double> stress;
  std::span<double> tangent;
  const double* committed = nullptr;  ///< state_size() numbers a fibre; all zero when virgin.
  double* trial = nullptr;

  template <class State>
  [[nodiscard]] const State* committed_as() const {
    return reinterpret_cast<const State*>(committed);
  }
  template <class State>
  [[nodiscard]] State* trial_as() const {
    return reinterpret_cast<State*>(trial);
  }
};

/// Maps strain and committed state to stress, tangent and trial state. It holds no history.
class UniaxialLaw {
 public:
  explicit UniaxialLaw(BackbonePtr backbone) : backbone_(std::move(backbone)) {}
  virtual ~UniaxialLaw() = default;

  [[nodiscard]] virtual std::size_t state_size() const = 0;
  virtual void update(const FibreBatch& fibres) const = 0;
  /// Up to this strain, either way, a virgin fibre follows the backbone's modulus and stays virgin.
  [[nodiscard]] virtual double linear_strain() const { return 0; }

  [[nodiscard]] const Backbone& backbone() const { return *backbone_; }

 private:
  BackbonePtr backbone_;
};

using LawPtr = std::shared_ptr<const UniaxialLaw>;

/// How many numbers a law's State struct takes in the flat buffers.
template <class State>
constexpr std::size_t doubles_in = sizeof(State) / sizeof(double);

}  // namespace stanchion::inline materials
