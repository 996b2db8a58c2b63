#pragma once
// A prismatic steel member as the design codes see it. Compression is positive.

#include <string>
#include <vector>

#include "design/fabrication.hpp"

namespace stanchion::inline design {

/// For bending about one principal axis.
struct AxisProperties {
  double I = 0;
  double Wel = 0;           ///< Elastic modulus, to the furthest fibre.
  double Wpl = 0;           ///< Plastic modulus.
  double shear_centre = 0;  ///< Its distance from the centroid, along this axis.
};

/// The major axis is parallel to the flanges, and a box is at least as deep as it is wide.
struct SteelSection {
  enum class Form { i_section, channel, angle, box, tube };

  Form form = Form::i_section;
  Fabrication fabrication = Fabrication::hot_rolled;
  double H = 0;   ///< Overall depth, or diameter.
  double B = 0;   ///< Overall width, or diameter.
  double tf = 0;  ///< Equal to tw in an angle, a box and a tube.
  double tw = 0;
  double root_radius = 0;
  double A = 0;
  AxisProperties major;
  AxisProperties minor;
  double J = 0;
  double Iw = 0;

  [[nodiscard]] bool is_hollow() const { return form == Form::box || form == Form::tube; }
  /// The flat part of a web. Both codes take 3 t off the side of a hollow section, and 2 t off that
  /// of a welded box.
  [[nodiscard]] double web_depth() const;
  /// A box on its side, so that its minor axis takes the place of the major one.
  [[nodiscard]] SteelSection turned() const;
};

/// Effective lengths. Zero is for a member that is braced against that mode, so a column between
/// knife edges that buckles about its major axis has only `major`.
struct BucklingLengths {
  double major = 0;    ///< For flexural buckling about the major axis.
  double minor = 0;    ///< About the minor axis.
  double warping = 0;  ///< For twisting, in a column and in a beam. Not zero if `lateral` is not.
  double lateral = 0;  ///< The unbraced length of a beam.
};

/// Both are one under a uniform moment. The moments of a load are then the largest along the
/// member.
struct MomentGradient {
  double Cb = 1;  ///< On the elastic critical moment; Eurocode 3 calls it C1.
  double Cm = 1;  ///< The equivalent uniform moment of a beam-column, over the largest.
};

struct SteelMember {
  SteelSection section;
  double fy = 0;
  double E = 0;
  double G = 0;
  bool stainless = false;
  BucklingLengths lengths;
  MomentGradient gradient;

  // Elastic critical loads (Timoshenko and Gere 1961, chapters 5 and 6). Each is infinite if
  // braced.
  [[nodiscard]] double euler_load(const AxisProperties& axis, double L) const;
  /// Torsional, or flexural-torsional if the shear centre is off the centroid.
  [[nodiscard]] double torsional_load() const;
  /// For a section that is symmetric about its major axis, and loaded at its shear centre.
  [[nodiscard]] double critical_moment() const;
};

/// First-order forces, which grow in proportion.
struct MemberLoad {
  double P = 0;
  double M_major = 0;  ///< Not negative.
  double M_minor = 0;  ///< In a channel, positive if it compresses the flanges' tips.

  [[nodiscard]] MemberLoad times(double factor) const {
    return {factor * P, factor * M_major, factor * M_minor};
  }
  /// Whether more than one of the three acts.
  [[nodiscard]] bool is_combined() const;
};

/// A code's verdict, with no partial or resistance factor.
struct CodeStrength {
  double factor = 0;                       ///< On the load. Zero outside the scope.
  std::vector<std::string> outside_scope;  ///< The reasons.
};

/// A section in bending, from which the ineffective parts of its walls are taken.
class EffectiveSection {
 public:
  EffectiveSection(double A, double I) : A_(A), I_(I) {}

  /// Takes away a rectangle whose centre is at y, towards the compressed side of the gross
  /// centroid.
  void remove(double width, double depth, double y);
  /// In the same coordinate, and so negative.
  [[nodiscard]] double neutral_axis() const { return first_moment_ / A_; }
  /// To a fibre at y.
  [[nodiscard]] double modulus(double y) const;

 private:
  double A_;
  double first_moment_ = 0;
  double I_;  ///< About the gross centroid.
};

}  // namespace stanchion::inline design
