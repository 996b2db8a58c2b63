#pragma once
// A finite-element model in the terms of a keyword deck, free of its syntax. Parts are flattened,
// and nodes, elements, sections and materials are known by their places in these lists.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/result.hpp"
#include "elements/solid/solid.hpp"
#include "solver/model.hpp"

namespace stanchion {

struct DeckLine {
  int file = 0;
  int number = 0;
};

/// *CONCRETE DAMAGED PLASTICITY. The tables are against inelastic strain, or a crack's opening.
struct DeckConcrete {
  DeckLine line;
  double dilation_angle = 0;
  double eccentricity = 0.1;
  double biaxial_ratio = 1.16;
  double meridian_ratio = 2.0 / 3;
  double viscosity = 0;  ///< A relaxation time.
  Points compression;
  Points tension;
  Points compression_damage;
  Points tension_damage;
  bool tension_by_opening = false;
  bool damage_by_opening = false;
};

struct DeckMaterial {
  std::string name;
  double E = 0;
  double nu = 0;
  double density = 0;
  Points plastic;  ///< Plastic strain and stress. Empty if it is elastic.
  bool kinematic = false;
  std::optional<DeckConcrete> concrete;
};

struct ElementType {
  enum class Family { solid, shell, beam, truss, axial_spring, spring };

  std::string_view name;
  Family family = Family::solid;
  std::size_t nodes = 0;
  std::string_view stand_in;  ///< What we use, where it is not the named formulation.
  SolidShape shape = SolidShape::brick;

  [[nodiscard]] bool is_plane() const { return name.starts_with("B2"); }
  [[nodiscard]] bool shears() const { return name != "B23" && name != "B33"; }
  [[nodiscard]] bool warps() const { return name == "B31OS"; }
  /// A solid's faces, or a shell's positive and negative side.
  [[nodiscard]] int sides() const;
};

const std::vector<ElementType>& element_types();
/// By its name in capitals; null if we lack it.
const ElementType* find_element_type(std::string_view name);

/// "S3", or a shell's "SPOS".
std::string side_name(const ElementType& type, int side);

struct DeckSection {
  std::size_t material = 0;
  double size = 0;  ///< A shell's thickness, or a bar's area.

  std::string profile;  ///< Of a beam, in capitals, with Abaqus's dimensions for it.
  std::vector<double> dimensions;
  Xyz first_axis{0, 0, -1};
  std::optional<std::array<double, 2>> shear_stiffness;  ///< Along the second axis, and the first.

  Points spring;  ///< Movement and force. A single point gives a linear spring.
  std::array<Freedom, 2> freedoms{};
};

struct DeckElement {
  const ElementType* type = nullptr;
  std::vector<int> nodes;
  std::optional<std::size_t> section;  ///< Without one it takes no part.
  int label = 0;
  DeckLine line;

  /// Corners, anticlockwise as seen from outside, and then any middle nodes.
  [[nodiscard]] std::vector<int> face(int side) const;
};

struct DeckFace {
  std::size_t element = 0;
  int side = 0;
};

/// Faces, or else only nodes.
struct DeckSurface {
  std::vector<DeckFace> faces;
  std::vector<int> nodes;
};

struct DeckContact {
  DeckSurface slave;
  DeckSurface master;
  DeckLine line;
  bool tied = false;
  double friction = 0;
  std::optional<double> stiffness;
  std::optional<double> sticking;
  std::optional<double> reach;  ///< Slave nodes this near are tied, or moved onto the master.
  bool adjust = false;
};

struct DeckBolt {
  DeckSurface cut;
  int node = 0;
  Xyz normal{};  ///< Zero for that of the cut.
  DeckLine line;
};

struct DeckEmbedding {
  std::vector<std::size_t> guests;
  std::vector<std::size_t> hosts;  ///< Empty for all solids.
  DeckLine line;
};

struct DeckLoad {
  enum class Type {
    movement,  ///< Of a node's freedom.
    force,     ///< On a node's freedom.
    pressure,  ///< On an element's side.
    line,      ///< On a beam, along an axis.
    gravity,   ///< On an element, along `direction`.
    spin,      ///< The square of the angular speed, about `direction` through `centre`.
  };

  Type type = Type::movement;
  std::size_t target = 0;
  int component = 0;
  double value = 0;
  bool stays = false;  ///< A movement that is held where it stands.
  std::optional<std::size_t> amplitude;
  double delay = 0;
  Xyz direction{};
  Xyz centre{};
  bool on_surface = false;  ///< A pressure of *DSLOAD, which is kept apart from those of *DLOAD.

  [[nodiscard]] Dof dof() const {
    return {static_cast<int>(target), static_cast<Freedom>(component)};
  }
};

struct DeckAmplitude {
  Points points;  ///< Time and factor; level beyond both ends.
  bool total_time = false;
};

struct DeckStep {
  enum class Procedure { none, increments, riks, buckle };

  Procedure procedure = Procedure::none;
  DeckLine line;
  bool large = false;   ///< NLGEOM.
  bool sudden = false;  ///< Loads take their values at once.
  bool perturbation = false;
  double period = 1;
  double first = 1;  ///< Increments of time.
  double longest = 1;
  std::optional<double> final_factor;  ///< Of a Riks step, like the next.
  std::optional<DofValue> final_movement;
  double likely_peak = 1;  ///< For export only.
  int modes = 1;

  std::vector<DeckLoad> loads;
  /// Earlier loads of these types are taken off.
  std::vector<DeckLoad::Type> renewed;
  bool renews_surfaces = false;
};

/// A set of nodes whose results go into the curve.
struct DeckPrint {
  std::string name;
  std::vector<int> nodes;
  bool movements = false;
  bool reactions = false;
  bool totals_only = false;
};

struct DeckImperfection {
  std::shared_ptr<const struct Deck> source;  ///< Its last buckling step gives the modes.
  std::vector<std::pair<int, double>> modes;  ///< The number from one, and the largest component.
  DeckLine line;
};

struct Deck {
  std::vector<std::string> files;
  std::vector<Xyz> nodes;
  std::vector<std::string> node_names;  ///< "12", or "plate-1.12".
  std::vector<DeckElement> elements;
  std::vector<DeckMaterial> materials;
  std::vector<DeckSection> sections;
  std::map<std::size_t, StressTensor> initial_stresses;  ///< By element.
  std::vector<DeckImperfection> imperfections;

  std::vector<LinearConstraint> equations;
  std::vector<RigidLink> rigid_links;
  std::vector<DeckContact> contacts;
  std::vector<DeckBolt> bolts;
  std::vector<DeckEmbedding> embeddings;

  std::vector<DeckAmplitude> amplitudes;
  std::vector<DeckLoad> supports;  ///< Given before the first step.
  std::vector<DeckStep> steps;
  std::vector<DeckPrint> prints;

  /// "model.inp:12".
  [[nodiscard]] std::string origin(DeckLine line) const;
  int add_node(const Xyz& position, std::string name);

  /// Between global stress and the components 11, 22 and 12 in a shell's default axes, whose first
  /// is global x projected onto the shell.
  [[nodiscard]] StressTensor from_shell_axes(const DeckElement& shell, const Xyz& stress) const;
  [[nodiscard]] Xyz to_shell_axes(const DeckElement& shell, const StressTensor& stress) const;
};

/// Gathers refusals, so that the user gets them in one list.
class Refusals {
 public:
  void add(std::string message);

  /// Notes an InputError from `work`, with this place before it.
  void attempt(const std::function<void()>& work, const std::function<std::string()>& place = {});

  /// Throws InputError if there are any.
  void raise() const;

 private:
  Messages first_;
  std::size_t count_ = 0;
};

}  // namespace stanchion
