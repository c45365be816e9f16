// Each lower bound and its certificate, so that none grows weaker unnoticed.
#include "certify/layer_bound.hpp"
#include "certify/lower_bound.hpp"
#include "certify/packing.hpp"
#include "certify/proof.hpp"
#include "certify/reach.hpp"
#include "certify/sited_bounds.hpp"
#include "certify/witness_bound.hpp"
#include "record.hpp"
#include "specimens.hpp"

namespace cdcp::test {
namespace {

using namespace detail;

void add(Record& record, const LowerBound& bound) {
  record.add(bound.radius, bound.name, bound.widening);
}

void add(Record& record, const Certificate& certificate) {
  record.add(certificate.widening, certificate.layering.cells, certificate.layering.root,
             certificate.witnesses.size());
  for (const Witness& witness : certificate.witnesses) record.add(witness.weight, witness.place);
}

template <class Visit>
void for_each_siting(Record& record, std::initializer_list<const char*> names, Visit visit) {
  for (const char* name : names) {
    const Shape& shape = Shape::of(specimen(name));
    for (const NamedSiting& one : sitings(shape.bounds())) {
      record.line(name + (", " + one.name));
      const Constraints constraints = constraints_of(shape, one.siting);
      visit(Problem(shape, 3, 1, 1, &constraints));
    }
  }
}

TEST(Bounds, Quick) {
  Record record("quick_bounds", 12);
  for (const Specimen& one : specimens()) {
    record.line(one.name);
    const Shape& shape = Shape::of(one.region);
    for (const std::size_t k : {7, 1, 2, 3, 40, 500}) {
      for (const double ratio : {1.0, 0.4, 2.0, 3.0})
        add(record, lower_bound(Problem(shape, k, ratio, 1)));
    }
    const EnclosingCircle disk = best_single_disk(shape);
    record.add(number(disk.at_least, 17), disk.center, disk.radius);
  }
}

TEST(Bounds, Sited) {
  Record record("sited_bounds", 12);
  for_each_siting(record, {"hexagon", "horseshoe", "overlap", "streets", "farms"},
                  [&](Problem problem) {
                    for (const double ratio : {1.0, 3.0}) {
                      problem.link_ratio = ratio;
                      const SitedBounds bounds(problem);
                      for (const std::size_t k : {2, 1, 5, 29, 30}) add(record, bounds.at(k));
                      if (!problem.fixed().empty()) add(record, bounds.at(0));
                      record.add(number(strait_bound(problem), 17));
                    }
                    for (const double floor : {0.0, 0.2}) {
                      const Reach reach = farthest_from_sites(problem, floor);
                      record.add(reach.place, reach.distance);
                    }
                    if (!problem.constraints->ground->is_discrete())
                      record.add(remote_places(problem.shape, *problem.constraints->ground));
                  });
}

TEST(Bounds, Sweeps) {
  Record record("disk_sweeps");
  const auto sweep_over = [&](const Problem& problem) {
    Dice dice(7);
    for (const int steps : {0, 8}) {
      const Ring points = dice.many_in(30, box_of(problem.shape.hull()), 0, steps);
      std::vector<std::uint64_t> weights;
      while (weights.size() < points.size()) weights.push_back(1 + weights.size() * 37 % 101);
      for (const double radius : {0.125, 0.125 * (1 - 1.5e-6), 0.31}) {
        DiskSweep sweep(problem, radius < 0.3 ? 100 : 8);
        const DiskFamily disks = sweep.full_disks(points, radius);
        record.add(sweep.heaviest(points, weights, radius), sweep.work(), disks.members,
                   disks.centers);
        const Packing packing = pack(disks, std::vector(points.size(), 0.3), 25);
        record.add(packing.total, packing.work, packing.weights, packing.shares);
      }
    }
  };
  for (const char* name : {"square", "ell", "lake", "streets"}) {
    record.line(name);
    sweep_over(Problem(Shape::of(specimen(name)), 3, 1, 1));
  }
  for_each_siting(record, {"ell"}, sweep_over);
}

TEST(Bounds, Layers) {
  Record record("layers", 12);
  for (const char* name : {"square", "horseshoe", "star", "comb", "lake", "islets", "streets"}) {
    record.line(name);
    const Shape& shape = Shape::of(specimen(name));
    for (const double ratio : {1.0, 0.5, 1.7}) {
      for (const std::size_t k : {30, 8, 90}) {
        const Problem problem(shape, k, ratio, 1);
        const double floor = lower_bound(problem).radius;
        for (const double reached : {2.0, 1.1}) {
          const LayerBound bound = layer_bound(problem, floor, reached * floor, 2e6);
          record.add(bound.radius, bound.layering.cells);
        }
        for (double work = 1e3; work < 1e8; work *= 1.5)
          record.add(affordable_layering(problem, floor, work).cells);
        for (const std::uint32_t cells : {0, 1, 5})
          record.add(disks_needed(problem, {shape.hull()[1], cells}, floor));
      }
    }
  }
}

// From problem.k centers that reach `share` times the quick bound.
void prove(Record& record, const Problem& problem, double share, double effort) {
  const double floor = lower_bound(problem).radius;
  int polls = 0;
  const ProofEffort counted = {effort, [&] { return ++polls < 0; }};
  Cover cover = {.min_disks = problem.k / 2};
  prove_radius(problem, share * floor, counted, cover);
  prove_count(problem.with_count(problem.k + 2), floor * 1.05, counted, cover);
  record.add(cover.bound, cover.lower_bound, *cover.min_disks, polls);
  add(record, cover.certificate);
  add(record, cover.count_certificate);
  record.add(certified_count(problem, cover.count_certificate,
                             problem.shape.frame().to_world(floor * 1.06)));
}

TEST(Bounds, Proofs) {
  Record record("proofs", 12);
  for (const Specimen& one : specimens()) {
    record.line(one.name);
    const Shape& shape = Shape::of(one.region);
    prove(record, Problem(shape, 4, 2, 1), 1.4, 1);
    prove(record, Problem(shape, 24, 1, 1), 1.6, 0.1);
    prove(record, Problem(shape, 3, 2, 1), 1.003, 0.3);
    prove(record, Problem(shape, 3, 2, 1), 1.2, 0.05);
  }
  record.line("many disks");
  prove(record, Problem(Shape::of(specimen("comb")), 130, 2, 1), 1.5, 0.1);
}

TEST(Bounds, SitedProofs) {
  Record record("sited_proofs", 12);
  for_each_siting(record, {"hexagon", "horseshoe"},
                  [&](const Problem& problem) { prove(record, problem, 2, 0.6); });
}

}  // namespace
}  // namespace cdcp::test
