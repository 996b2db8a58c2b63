#include "specimens/frame/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/error.hpp"
#include "core/text.hpp"
#include "elements/rotations.hpp"
#include "specimens/common/model_size.hpp"
#include "specimens/frame/member_sections.hpp"
#include "specimens/frame/parameters.hpp"

namespace stanchion::frame {
namespace {

using std::numbers::pi;

Vector3 read_vector(Inputs& inputs, std::string_view key) {
  const std::vector<double> v = inputs.numbers(key);
  if (v.size() != 2 && v.size() != 3) inputs.reject(key, "give [x, y] or [x, y, z].");
  return {v[0], v[1], v.size() == 3 ? v[2] : 0};
}

/// A straight line or a circular arc, from s = 0 to s = 1.
struct Axis {
  Vector3 start;
  Vector3 chord;
  Vector3 centre = Vector3::Zero();
  Vector3 turn = Vector3::Zero();  ///< The arc's normal times its angle; zero if straight.

  [[nodiscard]] bool is_arc() const { return !turn.isZero(0); }
  [[nodiscard]] Vector3 at(double s) const {
    return is_arc() ? Vector3(centre + rotation_matrix(s * turn) * (start - centre))
                    : Vector3(start + s * chord);
  }
  [[nodiscard]] Vector3 direction(double s) const {
    return (is_arc() ? turn.cross(at(s) - centre) : chord).normalized();
  }
};

Axis read_axis(Inputs& inputs, const Vector3& start, const Vector3& end) {
  Axis axis{start, end - start};
  if (!inputs.has("through")) return axis;
  const Vector3 a = read_vector(inputs, "through") - start;
  const Vector3 normal = a.cross(axis.chord);
  if (normal.norm() < 1e-9 * axis.chord.squaredNorm())
    inputs.reject("through", "it lies on the line of the ends, so it makes no arc.");
  axis.centre =
      start + (a.squaredNorm() * axis.chord - axis.chord.squaredNorm() * a).cross(normal) /
                  (2 * normal.squaredNorm());
  const Vector3 from = start - axis.centre;
  const Vector3 to = end - axis.centre;
  const double angle = std::atan2(from.cross(to).dot(normal.normalized()), from.dot(to));
  axis.turn = (angle < 0 ? angle + 2 * pi : angle) * normal.normalized();
  return axis;
}

/// Where the section's top faces at the start. It turns with an arc.
Vector3 read_top(Inputs& inputs, const Axis& axis, const Layout& layout, bool drawn_in_plane) {
  const Vector3 along = axis.direction(0);
  if (layout.space && inputs.has("depth_direction")) {
    const Vector3 given = read_vector(inputs, "depth_direction");
    if (given.cross(along).norm() <= 1e-6 * given.norm())
      inputs.reject("depth_direction", "it must point away from the member's axis.");
    return axes_from(along, given).col(1);
  }
  if (drawn_in_plane) return Vector3::UnitZ().cross(along);
  const Vector3 up = Vector3::Unit(layout.vertical);
  if (axis.is_arc() && std::abs(axis.turn.normalized().dot(up)) < 0.999)
    return (axis.start - axis.centre).normalized();
  return axes_from(along, along.cross(up).norm() < 0.02 ? Vector3(-Vector3::UnitX()) : up).col(1);
}

void cut_beam(Member& member, const Axis& axis, const Vector3& top, int straight_count,
              Division division, Layout& layout) {
  Inputs& inputs = *member.inputs;
  const double for_arc =
      axis.is_arc() ? std::max(16.0, 2 * std::ceil(axis.turn.norm() * 45 / pi - 1e-9)) : 0;
  const int usual = std::max(default_elements, static_cast<int>(for_arc));
  auto count =
      static_cast<int>(inputs.number_or("elements", std::max<double>(straight_count, for_arc)));
  if (division == Division::default_at_least) count = std::max(count, usual);
  member.elements_lacking = std::max(0, usual - count);
  const double bow = inputs.number("bow");
  const double bow_minor = layout.space ? inputs.number("bow_minor") : 0;
  if (count == 1 && (bow != 0 || bow_minor != 0 || axis.is_arc()))
    inputs.reject("elements", "a bow or an arc needs more than one.");
  const auto top_at = [&](double s) -> Vector3 { return rotation_matrix(s * axis.turn) * top; };
  for (int i = 1; i <= count; ++i) {
    member.depth_directions.push_back(xyz_of(top_at((i - 0.5) / count)));
    if (i == count) break;
    const double s = static_cast<double>(i) / count;
    const Vector3 offset = bow * top_at(s) + bow_minor * axis.direction(s).cross(top_at(s));
    member.nodes.insert(member.nodes.end() - 1, static_cast<int>(layout.nodes.size()));
    layout.nodes.push_back(xyz_of(axis.at(s) + std::sin(pi * s) * offset));
  }
  for (const int end : {0, 1})
    member.end_axes[end] = {xyz_of(axis.direction(end)), xyz_of(top_at(end))};
}

/// `sections` has the index of each member's.
void read_members(Inputs& frame, Division division, const std::vector<std::size_t>& sections,
                  Layout& layout) {
  const bool drawn_in_plane =
      layout.vertical == 1 &&
      std::ranges::all_of(layout.nodes, [](const Xyz& p) { return p[2] == 0; });
  double size = 0;
  for (const Xyz& p : layout.nodes)
    size = std::max(size, (vector_of(p) - vector_of(layout.nodes[0])).norm());
  for (Inputs& inputs : frame.records("members")) {
    Member member{.inputs = &inputs,
                  .nodes = {layout.joint(inputs, "from"), layout.joint(inputs, "to")}};
    member.name = inputs.text_or("name", inputs.text("from") + "-" + inputs.text("to"));
    if (!layout.member_index.emplace(member.name, layout.members.size()).second) {
      inputs.reject("name", "two members have this name. Give one of them another.");
    }
    const Vector3 start = vector_of(layout.nodes[member.nodes[0]]);
    const Vector3 end = vector_of(layout.nodes[member.nodes[1]]);
    const std::string& type = inputs.text("type");
    member.type = type == "beam" ? Member::Type::beam
                                 : (type == "truss" ? Member::Type::truss : Member::Type::rigid);
    if (member.type != Member::Type::rigid) {
      if ((end - start).norm() <= 1e-9 * size) {
        throw InputError(
            inputs.origin(),
            fmt::format("member {} has zero length. Move one of its joints, or remove it.",
                        member.name));
      }
      member.section = &layout.sections[sections[layout.members.size()]];
    }
    if (member.type == Member::Type::beam) {
      if (member.section->properties.EIxx == 0)
        inputs.reject("section", "a beam needs a section with I.");
      const Axis axis = read_axis(inputs, start, end);
      cut_beam(member, axis,
               read_top(inputs, axis, layout, drawn_in_plane && axis.turn.head<2>().isZero(0)),
               frame.integer("elements"), division, layout);
    }
    layout.members.push_back(std::move(member));
    refuse_too_large({.lines = static_cast<double>(layout.nodes.size())}, frame.origin());
  }
}

void refuse_unconnected_joints(Inputs& frame, const Layout& layout) {
  std::vector<bool> connected(layout.joints.size());
  for (const Member& member : layout.members)
    connected[member.nodes.front()] = connected[member.nodes.back()] = true;
  for (std::size_t i = 0; i < connected.size(); ++i) {
    if (!connected[i]) {
      throw InputError(frame.records("joints")[i].origin(),
                       fmt::format("joint {} is unconnected. Join it with a member, or remove it.",
                                   layout.joints[i]));
    }
  }
}

void lean(Inputs& frame, Layout& layout) {
  const int up = layout.vertical;
  const double base = std::ranges::min(layout.nodes, {}, [up](const Xyz& p) { return p[up]; })[up];
  const double sway = frame.number("sway");
  const double across = layout.space ? frame.number("sway_across") : 0;
  for (Xyz& p : layout.nodes) {
    p[0] += sway * (p[up] - base);
    p[3 - up] += across * (p[up] - base);
  }
}

}  // namespace

int Layout::joint_named(const std::string& name, const Inputs& user, std::string_view key) const {
  const auto found = joint_index.find(name);
  if (found == joint_index.end())
    user.reject(key, "no joint has this name. " + suggest(name, joints));
  return found->second;
}

int Layout::joint(Inputs& user, std::string_view key) const {
  return joint_named(user.text(key), user, key);
}

std::size_t Layout::member(Inputs& user, std::string_view key) const {
  const auto found = member_index.find(user.text(key));
  if (found == member_index.end())
    user.reject(key, "no member has this name. " + suggest(user.text(key), names_of(members)));
  return found->second;
}

bool leaves_plane(Inputs& inputs) {
  const auto any = [&](std::string_view list, std::initializer_list<std::string_view> keys) {
    return std::ranges::any_of(inputs.records(list), [&](Inputs& record) {
      return std::ranges::any_of(
          keys, [&](std::string_view key) { return record.has(key) && record.number(key) != 0; });
    });
  };
  return any("joints", {"z"}) || any("loads", {"Fz", "Mx", "My", "uz", "rx", "ry", "qz"}) ||
         any("members", {"bow_minor"}) ||
         (inputs.has("sway_across") && inputs.number("sway_across") != 0) ||
         std::ranges::any_of(inputs.records("members"), [](Inputs& m) {
           return m.has("through") && read_vector(m, "through").z() != 0;
         });
}

Layout read_layout(Inputs& inputs, bool space, bool inelastic, Division division,
                   Messages& warnings) {
  for (const std::string_view list : {"materials", "joints", "members", "loads"}) {
    if (inputs.records(list).empty())
      throw InputError(inputs.origin(), fmt::format("a frame needs [[{}]].", list));
  }
  for (const std::string_view list : {"materials", "sections", "joints", "springs"})
    refuse_repeated_names(inputs, list);

  Layout layout{.space = space};
  layout.vertical = layout.space && inputs.text("vertical") == "z" ? 2 : 1;
  for (Inputs& joint : inputs.records("joints")) {
    layout.joint_index.emplace(joint.text("name"), layout.joints.size());
    layout.joints.push_back(joint.text("name"));
    layout.nodes.push_back({joint.number("x"), joint.number("y"), joint.number("z")});
  }
  const SectionOptions options{layout.space, inelastic, inputs.flag("shear_deformation"),
                               inelastic ? inputs.integer("fibres") : 0};
  auto [sections, of_members] = read_member_sections(inputs, options, warnings);
  layout.sections = std::move(sections);
  read_members(inputs, division, of_members, layout);
  refuse_unconnected_joints(inputs, layout);
  lean(inputs, layout);
  return layout;
}

}  // namespace stanchion::frame
