// Whole frames, against published results. docs/validation.md says where each value was read.

#include <algorithm>

#include "frame_support.hpp"

namespace {

TEST_CASE("Lee's frame snaps back under each arc-length control") {
  const std::string control = GENERATE("riks", "crisfield", "minimum-residual");
  const FrameRun run = run_case("lee-frame", {"control=" + control});
  CHECK(run("limit_load_factors") == within(1.8532, 0.005));  // Simo and Vu-Quoc (1986).
  CHECK(run("limit_load_factors", 1) < 0);
  CHECK(run("uy_mm", 2) == within(-91, 1e-6));
}

TEST_CASE("Lee's frame yields") {
  const std::string control = GENERATE("riks", "displacement");
  const FrameRun run =
      run_case("lee-frame", {"analysis=collapse", "final_displacement=-45", "control=" + control});
  CHECK(run("peak_load_factor") == within(1.507, 0.05));  // Code_Aster, test SSNL134.
}

TEST_CASE("Williams' toggle and the deep arch reach their limit loads") {
  CHECK(run_case("toggle")("limit_load_factors") == within(33.87, 0.005));
  CHECK(run_case("deep-arch")("limit_load_factors") == within(897, 0.005));
}

TEST_CASE("The 45 degree bend ends where Simo and Vu-Quoc (1986) put it") {
  const FrameRun run = run_case("bend", {"final_load_factor=300"});
  CHECK(29.29 + run("ux_mm", 1) == within(22.33, 0.015));
  CHECK(70.71 + run("uy_mm", 1) == within(58.84, 0.015));
  CHECK(run("uz_mm", 1) == within(40.08, 0.015));
}

TEST_CASE("Argyris' frame buckles both ways, and beyond") {  // Code_Aster, SSLL105 and SSNL133.
  const FrameRun modes = run_text(replaced(case_text("right-angle"), ", Fz = 0.001", ""),
                                  {"analysis=buckling", "space=true"});
  CHECK(modes("buckling_factors") == within(1.088, 0.01));
  CHECK(std::abs(modes("reversed_buckling_factor")) == within(0.680, 0.01));
  const FrameRun path = run_case("right-angle", {"final_load_factor=2"});
  CHECK(path("ux_mm", 2) == within(99.97, 0.05));
  CHECK(path("uz_mm", 2) == within(55.99, 0.05));
}

TEST_CASE("The star dome carries nothing once its cap is mirrored") {
  CHECK(run_case("star-dome", {"final_displacement=-40"})("last_load_factor") ==
        Approx(0).margin(1e-5));
  // Levy and Spillers: 0.20641 in under 220.46 lb, with EA = 465,000 lb.
  CHECK(run_case("star-dome", {"analysis=linear"})("uz_mm") ==
        within(-0.20641 * 25.4 * 1e-4 * 465000 / 220.46, 0.001));
}

TEST_CASE("Vogel's frames collapse as an independent fibre program finds") {
  CHECK(run_case("portal-frame")("peak_load_factor") == within(1.023, 0.01));
  CHECK(run_case("six-storeys")("peak_load_factor") == within(1.150, 0.015));
}

TEST_CASE("Ziemian and Ziemian's frames 1 and 9") {
  const Settings buckling = {"analysis=buckling", "sway=0"};
  CHECK(run_case("ziemian-1", buckling)("buckling_factors") == within(7.857, 0.005));
  CHECK(run_case("ziemian-1")("ux_mm", 1) == within(1.19082 * 25.4, 0.005));
  CHECK(run_case("ziemian-9", buckling)("buckling_factors") == within(2.616, 0.01));
  CHECK(run_case("ziemian-9")("ux_mm", 8) == within(-0.7700 * 25.4, 0.01));
}

TEST_CASE("Goncalves and Camotim's column has a length factor of 1.133") {
  const double N = 2408 * run_case("braced-corner")("buckling_factors");
  CHECK(std::numbers::pi / 10e3 * std::sqrt(210e3 * 25170e4 / N) == within(1.133, 0.005));
}

TEST_CASE("Liang's Example 7.4 collapses in its combined mechanism") {
  const FrameRun run = run_case("plastic-portal");
  CHECK(run("peak_load_factor") == within(1.48, 0.02));
  CHECK(run("Ry_kN", 0) + run("Ry_kN", 4) == within(100 * run("peak_load_factor"), 1e-5));
}

TEST_CASE("A plane frame gives the same answer in space") {
  const std::string semi_rigid =
      replaced(case_text("portal-frame"), R"(section = "HEA340" })",
               R"(section = "HEA340", start = "s", end = "s" })") +
      R"(springs = [{ name = "s", k_rotation = 3.164e10, Mu = 141.2e6, exponent = 0.98 }])";
  const FrameRun plane = run_text(semi_rigid, {"final_load_factor=0.5"});
  const FrameRun space = run_text(semi_rigid, {"final_load_factor=0.5", "space=true"});
  CHECK(space("ux_mm", 1) == within(plane("ux_mm", 1), 1e-3));
  CHECK(space("Mz_kNm") == within(plane("Mz_kNm"), 1e-3));
}

TEST_CASE("A frame's response does not depend on its order, its direction or its place") {
  const FrameRun turned = run_text(R"(
    kind = "frame"
    second_order = false
    materials = [{ fy = 250 }]
    sections = [{ shape = "rectangle", H = 200, B = 60 }]
    joints = [{ name = "D", x = 6400, y = 4800, z = 50 }, { name = "M", x = 1100, y = 5200, z = 50 },
              { name = "A", x = 0, y = 0, z = 50 }, { name = "C", x = 4300, y = 7600, z = 50 },
              { name = "B", x = -2100, y = 2800, z = 50 }]
    members = [{ from = "C", to = "D" }, { from = "M", to = "B" }, { from = "B", to = "A" },
               { from = "M", to = "C" }]
    supports = [{ joint = "D", hold = "fixed" }, { joint = "A", hold = "fixed" }]
    loads = [{ joint = "M", Fx = 60e3, Fy = -80e3 }, { joint = "B", Fx = 48e3, Fy = 36e3 }])",
                                   {"final_load_factor=1.4"});
  const FrameRun upright = run_case("plastic-portal", {"final_load_factor=1.4"});
  CHECK(turned("max_displacement_mm") == within(upright("max_displacement_mm"), 2e-3));
  CHECK(turned("Mz_kNm", 0) == within(upright("Mz_kNm", 4), 1e-3));
}

TEST_CASE("A fault in a frame is named") {
  const std::string frame = case_text("toggle");
  const std::pair<std::string, const char*> cases[] = {
      {replaced(frame, R"("fixed" }, { joint = "C", hold = "fixed")", R"("pinned")"),
       "mechanism: joint C"},
      {replaced(frame, "joints = [", R"(joints = [{ name = "Z", x = 1, y = 1 },)"),
       "joint Z is unconnected"},
      {replaced(frame, R"(x = "12.943 in", y = "0.386 in")", "x = 0, y = 0"),
       "member A-B has zero length"},
      {replaced(frame, R"(to = "B" }, { from = "B", to = "C")",
                R"(to = "B", type = "rigid" }, { from = "B", to = "C", type = "rigid")"),
       "joints A and C are both held"},
      {replaced(frame, R"(to = "B")", R"(to = "B", type = "rigid", end = "pinned")"),
       "a rigid member takes no hinge"}};
  for (const auto& [text, message] : cases) {
    const FrameRun run = run_text(text);
    CHECK(run.exit_code == 2);
    CHECK_THAT(run.message(), has_text(message));
  }
}

TEST_CASE("No count of steps leaps over a shallow truss's snap") {
  const double P = GENERATE(8.0, 16.0, 56.0, 120.0, 240.0);  // It snaps at 7.7 N.
  const std::string steps = fmt::format("steps={}", GENERATE(1, 2, 3, 50));
  const std::string truss = fmt::format(R"(kind = "frame"
analysis = "second-order"
materials = [{{ E = 200000 }}]
sections = [{{ shape = "general", A = 100, I = 1000 }}]
joints = [{{ name = "A", x = 0, y = 0 }}, {{ name = "B", x = 1000, y = 10 }}]
members = [{{ from = "A", to = "B", type = "truss" }}]
supports = [{{ joint = "A", hold = "pinned" }}, {{ joint = "B", hold = "x" }}]
loads = [{{ joint = "B", Fy = {} }}])",
                                        -P / 2);
  CAPTURE(P, steps);
  CHECK(run_text(truss, {steps})("limit_load_factors") == within(7.697 / P, 0.005));
  CHECK(run_text(truss, {steps, "control=load"}).exit_code == 1);
}

TEST_CASE("A few equal steps hide no peak and no bifurcation") {
  const std::string steps = GENERATE("steps=1", "steps=2", "steps=10");
  const FrameRun snap = run_case("two-bars", {steps});
  CHECK(snap("limit_load_factors") == within(958.7 / 3000, 0.005));
  CHECK_THAT(snap.summary["warnings"].dump(), has_text("snaps"));
  CHECK(run_case("two-bars", {steps, "control=load"}).exit_code == 1);
  const FrameRun column = run_text(R"(kind = "frame"
analysis = "second-order"
shear_deformation = false
materials = [{ E = 200000 }]
sections = [{ shape = "rectangle", H = 50, B = 50 }]
joints = [{ name = "A", x = 0, y = 0 }, { name = "B", x = 0, y = 3000 }]
members = [{ from = "A", to = "B" }]
supports = [{ joint = "A", hold = "pinned" }, { joint = "B", hold = "x" }]
loads = [{ joint = "B", Fy = -150e3 }])",
                                   {steps});
  CHECK(column("bifurcation_load_factor") == within(114.23 / 150, 0.005));  // Euler's load.
}

TEST_CASE("A final displacement against the loads is refused") {
  const FrameRun run =
      run_case("two-bars", {"control=displacement", "watch=B y", "final_displacement=10"});
  CHECK(run.exit_code == 2);
  CHECK_THAT(run.message(), has_text("Change its sign"));
}

TEST_CASE("Load control stops at the peak, keeps its steps and gives no capacity") {
  const FrameRun run = run_case("portal-frame", {"control=load"});
  CHECK(run.exit_code == 1);
  CHECK_THAT(run.message(), has_text("load factor 1.02") && has_text("cannot pass a peak"));
  CHECK(std::ranges::count(run.curve, '\n') > 10);
  CHECK(!run.summary.contains("peak_load_factor"));
}

}  // namespace
