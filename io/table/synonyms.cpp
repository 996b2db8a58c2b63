#include "io/table/synonyms.hpp"

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "io/table/words.hpp"

namespace stanchion::inline io_table {
namespace {

constexpr std::string_view crookedness =
    "imperfection, straightness, crooked, camber, bow, initial deflection, vorverformung, 初弯曲";

/// Commas part the phrases. A heading must have all words of one, in any order.
const std::map<std::string_view, std::string_view>& usual_names() {
  static const std::map<std::string_view, std::string_view> names = {
      {"e",
       "eccentri, excentri, exzentri, ausmitte, ecc, eccen, load offset, offset, lever arm, ex, "
       "ey, eo, 偏心"},
      {"e_top", "et, etop, top eccentri, upper eccentri, top ecc"},
      {"e_bottom", "eb, ebot, bottom eccentri, lower eccentri, bottom ecc"},
      {"L",
       "length, height, span, slenderness, kl, le, lo, lk, lcr, leff, länge, longueur, longitud, "
       "长度, 柱长"},
      {"D", "diamet, diamèt, diámet, dia, diam, od, durchmesser, Ø, ø, 直径, 外径"},
      {"H", "depth"},
      {"B", "width, breadth, breite, 宽度"},
      {"t", "thick, thk, wall, dicke, paisseur, espesor, 厚度, 壁厚"},
      {"tf", "flange thick"},
      {"tw", "web thick"},
      {"inside_radius", "inner radius, internal radius, inside radius, ri, innenradius"},
      {"corner_radius", "radius, radii"},
      {"fy",
       "yield stress, yield strength, yield point, proof stress, steel strength, fsy, fay, σy, "
       "streckgrenze, 屈服强度"},
      {"fu",
       "tensile strength, ultimate stress, steel ultimate, uts, fsu, σu, zugfestigkeit, 抗拉强度"},
      {"fc",
       "concrete strength, compressive strength, cylinder, cube, concrete grade, concrete class, "
       "fck, fcm, fcu, fco, fcyl, druckfestigkeit, 混凝土强度, 抗压强度"},
      {"Ec", "concrete modul, ecm"},
      {"E", "young, elastic modul, steel modul, es, 弹性模量"},
      {"P", "axial load, axial force, axial compression, 轴压比"},
      {"load_angle", "angle"},
      {"bow", crookedness},
      {"imperfection_global", crookedness},
      {"preload_ratio", "preload, pre load"},
      {"pretension", "preload, pre load, pre tension, prestress"},
      {"ends", "end condition, boundary, support, end restraint, fixity"},
      {"fabrication", "fabrica, manufactur, forming"},
  };
  return names;
}

}  // namespace

bool is_synonym(std::string_view heading, std::string_view parameter) {
  const auto phrases = usual_names().find(parameter);
  if (phrases == usual_names().end()) return false;
  std::vector<std::string> own = words_of(lower_case(heading));
  own.push_back(join(own, ""));  // Of "f_ck" and "O.D.".
  const auto occurs = [&](const std::string& word) {
    // A long word may be a stem, or part of a compound.
    constexpr std::size_t shortest_stem = 5;
    return std::ranges::any_of(own, [&](const std::string& other) {
      return word.size() < shortest_stem ? other == word : other.find(word) != std::string::npos;
    });
  };
  return std::ranges::any_of(split(phrases->second, ','), [&](const std::string& phrase) {
    return std::ranges::all_of(split(phrase, ' '), occurs);
  });
}

}  // namespace stanchion::inline io_table
