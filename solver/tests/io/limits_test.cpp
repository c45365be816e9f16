// Input on either side of a stated limit.
#include <gtest/gtest.h>

#include "cdcp/io.hpp"
#include "certify/arguments.hpp"
#include "io/readers.hpp"

namespace cdcp::io {
namespace {

TEST(Limits, TheMostDisksAreAllowed) {
  EXPECT_NO_THROW(detail::check_count(max_disks));
  EXPECT_THROW(detail::check_count(max_disks + 1), InputError);
}

TEST(Limits, LayersAddUpTheirVertices) {
  const auto layer = [](std::size_t vertices) {
    Contents contents = read_layers("POINT (1 2)", Wanted::outlines, {});
    contents.allow_for(100 * vertices);
    Ring ring(vertices);
    ring[0] = {1, 1};
    Polygon polygon;
    contents.add_ring(polygon, std::move(ring));
    return contents;
  };
  Contents all = layer(max_vertices - 3);
  EXPECT_NO_THROW(all.absorb(layer(3)));
  EXPECT_THROW(all.absorb(layer(3)), InputError);
}

TEST(Limits, TopoJsonIsChargedForItsStructureAndNotItsLength) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  const auto read = [](const std::string& more) {
    return read_outlines(R"({"type":"Topology","arcs":[[[0,0],[1,0],[0,1],[0,0]]],)"
                         R"("objects":{"a":{"type":"Polygon","arcs":[[0]]}},"more":)" +
                         more + "}");
  };
  EXPECT_NO_THROW((void)read('"' + std::string(400'000, 'a') + '"'));
  std::string objects = "[";
  for (int i = 0; i < 400'000; ++i) objects += "{},";
  EXPECT_THROW((void)read(objects + "{}]"), InputError);
}

}  // namespace
}  // namespace cdcp::io
