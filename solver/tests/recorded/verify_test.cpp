// Verdicts in the plane, and the steps by which a large answer is confirmed.
#include "certify/gaps.hpp"
#include "certify/local_cover.hpp"
#include "certify/piles.hpp"
#include "certify/site_choice.hpp"
#include "specimens.hpp"
#include "verdicts.hpp"

namespace cdcp::test {
namespace {

using namespace detail;

Ring moved_inside(const Region& region, Ring centers) {
  for (Point& center : centers) center = region.nearest(center);
  return centers;
}

void judge(Record& record, const Region& region, const Ring& centers, double ratio,
           const Siting& siting) {
  const Verdict verdict = verify(region, centers, std::nullopt, ratio, siting, 1);
  add(record, verdict);
  for (const double share : {0.4, 0.8})
    add(record, verify(region, centers, share * verdict.radius, ratio, siting, 1));
  for_each_spoiling(
      cover_of(verdict, centers, ratio), region.slack(verdict.radius),
      [&](const Cover& cover) { record.attempt([&] { add(record, verify(region, cover, 1)); }); });
}

TEST(Verify, Layouts) {
  Record record("verdicts");
  Dice dice(8);
  for (const Specimen& one : specimens()) {
    record.line(one.name);
    const Box box = one.region.bounds();
    judge(record, one.region, moved_inside(one.region, dice.many_in(12, box)), 0.7, {});
    judge(record, one.region, dice.many_in(9, box, 0.3, 4), 3, {});
    judge(record, one.region, dice.many_in(1, box), 1, {});
    for (const double far : {1e-200, 1e7, 1e17, 1e19, 1e23, 1e90})
      add(record, verify(one.region, Ring{{far, -far}, {far, 0}, {3 * far, far}}, far, 1, 1));
    const double slack = one.region.slack(1);
    for (const double slacks : {0.9, 1.1}) {
      const Point low = Shape::of(one.region).frame().to_world(Shape::of(one.region).hull()[0]);
      record.add(verify(one.region, Ring{low - Point{slacks * slack, 0}}, 1, 1, 1).inside);
    }
  }
  record.line("bad arguments");
  for (const double value : {-1.0, 0.0, 0.1, 1000.0, 1001.0, infinity}) {
    for (const Siting& siting : {Siting{}, Siting{.networks = 2}}) {
      record.attempt([&] { add(record, verify(specimen("ell"), Ring{{1, 1}}, value, 1, siting)); });
      record.attempt([&] { add(record, verify(specimen("ell"), Ring{{1, 1}}, 1, value, siting)); });
      record.attempt([&] { add(record, verify(specimen("ell"), Ring{{1, value}}, 1, 1, siting)); });
      record.attempt([&] { add(record, verify(specimen("ell"), Ring{}, 1, 1, siting)); });
    }
  }
}

TEST(Verify, Sitings) {
  Record record("sited_verdicts");
  Dice dice(9);
  for (const char* name : {"hexagon", "lake", "streets", "farms"}) {
    const Region& region = specimen(name);
    for (const NamedSiting& one : sitings(region.bounds())) {
      record.line(name + (", " + one.name));
      const Constraints constraints = constraints_of(Shape::of(region), one.siting);
      for (const std::size_t k : {6, 2, 0}) {
        if (k + constraints.fixed.size() == 0) continue;
        const double ratio = k == 6 ? 1.5 : 0.4;
        judge(record, region, moved_inside(region, dice.many_in(k, region.bounds())), ratio,
              one.siting);
        const Problem problem(Shape::of(region), k, ratio, 1, &constraints);
        const SiteChoice choice(problem, dice.many_in(k, box_of(problem.shape.hull())));
        record.add(choice.radius_with_all(), choice.least_radius().radius, choice.unused_within(0));
      }
    }
  }
  record.line("more choices of networks than are tried");
  for (const std::size_t count : {40, 150, 2500}) {
    Siting siting = {.networks = 9};
    for (const Point p : dice.many_in(count, specimen("lake").bounds(), 0.1))
      siting.existing.push_back({p});
    const Verdict blind = verify(specimen("lake"), {}, 0.01, 0.1, siting, 1);
    const Verdict aimed = verify(specimen("lake"), {}, 0.97 * blind.cover_radius, 0.1, siting, 1);
    record.add(blind.unused, aimed.covered, aimed.unused);
  }
}

TEST(Verify, Gaps) {
  Record record("gaps");
  Dice dice(10);
  for (const Specimen& one : specimens()) {
    record.line(one.name);
    const Shape& shape = Shape::of(one.region);
    const auto add_gap = [&](const Gap& gap) {
      record.add(gap.distance, gap.place, gap.center, gap.ring, gap.side);
    };
    for (const int steps : {0, 4}) {
      const Delaunay mesh(dice.many_in(14, box_of(shape.hull()), 0.1, steps));
      add_gap(widest_gap(shape, mesh));
      for (const double radius : {0.0, 0.25}) {
        for (const Gap& gap : gaps_wider_than(radius, shape, mesh)) add_gap(gap);
        for (const Gap& gap : widest_of_each_center(gaps_wider_than(radius, shape, mesh)))
          add_gap(gap);
      }
    }
  }
}

TEST(Verify, Piles) {
  Record record("piles");
  Dice dice(11);
  for (const char* name : {"square", "triangle", "ellipse", "ell"}) {
    record.line(name);
    const Shape& shape = Shape::of(specimen(name));
    Ring centers = lattice({{-2, -2}, {2, 2}}, 30, 30);
    for (Point& center : centers) {
      const double off = dice.unit() < 0.2 ? 1e-6 * dice.unit() : 0;
      center = Locator(shape).nearest(center) + Point{off, off};
    }
    Piles piles(shape, 0.11);
    record.add(piles.thin(centers));
    for (const Point place : dice.many_in(8, box_of(shape.hull()))) {
      Ring restored;
      record.add(piles.restore_near(Ring{place}, restored), restored);
    }
  }
}

// A quick proof may fail where the cover holds, but never the other way round.
TEST(Verify, LargeLayouts) {
  Record record("large_layouts");
  Dice dice(12);
  for (const char* name : {"square", "triangle", "ell", "far plot"}) {
    const Region& region = specimen(name);
    const Shape& shape = Shape::of(region);
    for (const int columns : {26, 34, 70}) {
      for (const double shake : {0.0, 0.004}) {
        record.line(name +
                    (", " + std::to_string(columns) + " columns, shaken by " + number(shake, 3)));
        Ring centers = lattice(region.bounds(), columns, columns);
        for (Point& p : centers) p += shake * extent(region.bounds()) * dice.in({{-1, -1}, {1, 1}});
        centers = moved_inside(region, centers);
        for (const bool has_hole : {false, true}) {
          if (has_hole) centers[centers.size() / 3 + columns / 8] = centers[0];
          Ring local;
          for (const Point p : centers) local.push_back(shape.frame().to_local(p));
          const double needed = widest_gap(shape, Delaunay(local)).distance;
          EXPECT_FALSE(surely_covers(shape, local, needed * (1 - 1e-12), 1));
          for (const double share : {1 + 1e-8, 1.3})
            record.add(surely_covers(shape, local, share * needed, 1));
        }
      }
    }
  }
}

template <class Call>
std::string result_of(Call call) {
  try {
    return call() ? "holds" : "fails";
  } catch (const InputError& error) {
    return refusal(error);
  }
}

// At the first link ratio the gaps decide the radius, and at the second the links do.
TEST(Verify, ConfirmingAgreesWithIt) {
  for (const char* name : {"square", "triangle", "ell", "far plot"}) {
    const Region& region = specimen(name);
    const auto compare = [&](const Cover& cover) {
      EXPECT_EQ(result_of([&] { return confirm(region, cover, 1); }),
                result_of([&] { return verify(region, cover, 1).ok(); }))
          << name;
    };
    const Ring centers = moved_inside(region, lattice(region.bounds(), 50, 50));
    for (const double ratio : {2.0, 0.6}) {
      const Verdict verdict = verify(region, centers, std::nullopt, ratio, 1);
      Cover cover = cover_of(verdict, centers, ratio);
      for_each_spoiling(cover, region.slack(verdict.radius), compare);
      cover.radius *= 1.5;
      const Shape& shape = Shape::of(region);
      const Point corner = shape.frame().to_world(shape.hull()[0]);
      const auto nearest =
          std::ranges::min_element(centers, {}, [&](Point p) { return norm(p - corner); });
      for (const double slacks : {0.9, 1.1}) {
        cover.centers[nearest - centers.begin()] =
            corner - Point{slacks * region.slack(cover.radius), 0};
        compare(cover);
      }
    }
  }
}

}  // namespace
}  // namespace cdcp::test
