// The public functions. Each prepares its problem, and asks that.
#include "cdcp/prepared.hpp"
#include "certify/evaluation.hpp"
#include "certify/proof.hpp"
#include "lonlat/ellipsoid.hpp"
#include "methods/answer.hpp"

namespace cdcp {
namespace {

const detail::Model& checked(const detail::Model& model, const Siting& siting) {
  if (siting.is_default() || siting == model.siting()) return model;
  throw InputError(InputError::Kind::argument,
                   "the siting is not the one that the problem was prepared with");
}

}  // namespace

PreparedProblem::PreparedProblem(const Region& region, const Siting& siting)
    : model_(std::make_shared<const detail::Model>(std::make_unique<const detail::Surface>(region),
                                                   siting)) {}

PreparedProblem::PreparedProblem(const GeoRegion& region, const Siting& siting)
    : model_(std::make_shared<const detail::Model>(lonlat::ellipsoid_of(region), siting)) {}

const Siting& PreparedProblem::siting() const { return model_->siting(); }

Cover PreparedProblem::solve(std::size_t k, const Options& options) const {
  return detail::solve(checked(*model_, options.siting), k, options);
}

Cover PreparedProblem::fewest_disks(double radius, const Options& options) const {
  return detail::fewest_disks(checked(*model_, options.siting), {radius}, options);
}

Cover PreparedProblem::most_covered(std::size_t, double, const Options&) const {
  throw std::logic_error("under way");
}
Cover PreparedProblem::reachable(double, double) const { throw std::logic_error("under way"); }

ProofCheck PreparedProblem::check_proofs(const Cover& claims) const {
  return detail::check_proofs(*model_, claims);
}

Cover PreparedProblem::analysed(Cover cover, bool) const { return cover; }
Verdict PreparedProblem::analysed(Verdict verdict, std::span<const Point>, double, bool) const {
  return verdict;
}

double PreparedProblem::lower_bound(std::size_t k, double link_ratio) const {
  return detail::lower_bound(*model_, k, link_ratio);
}

Verdict PreparedProblem::verify(std::span<const Point> centers, std::optional<double> radius,
                                double link_ratio, unsigned threads) const {
  return detail::verify(*model_, centers, link_ratio, {radius, threads});
}

Verdict PreparedProblem::verify(const Cover& cover, unsigned threads) const {
  return detail::verify(checked(*model_, cover.siting), cover, threads,
                        cover.centers.size() > 2000);
}

bool PreparedProblem::confirm(const Cover& cover, unsigned threads) const {
  return detail::confirm(checked(*model_, cover.siting), cover, threads);
}

bool confirm(const Region& region, const Cover& cover, unsigned threads) {
  return PreparedProblem(region, cover.siting).confirm(cover, threads);
}

Cover solve(const Region& region, std::size_t k, const Options& options) {
  return PreparedProblem(region, options.siting).solve(k, options);
}

Cover solve(const GeoRegion& region, std::size_t k, const Options& options) {
  return PreparedProblem(region, options.siting).solve(k, options);
}

Cover fewest_disks(const Region& region, double radius, const Options& options) {
  return PreparedProblem(region, options.siting).fewest_disks(radius, options);
}

Cover fewest_disks(const GeoRegion& region, double radius, const Options& options) {
  return PreparedProblem(region, options.siting).fewest_disks(radius, options);
}

double lower_bound(const Region& region, std::size_t k, double link_ratio) {
  return PreparedProblem(region).lower_bound(k, link_ratio);
}

double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio) {
  return PreparedProblem(region).lower_bound(k, link_ratio);
}

double lower_bound(const Region& region, std::size_t k, double link_ratio, const Siting& siting) {
  return PreparedProblem(region, siting).lower_bound(k, link_ratio);
}

double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio,
                   const Siting& siting) {
  return PreparedProblem(region, siting).lower_bound(k, link_ratio);
}

Verdict verify(const Region& region, std::span<const Point> centers, std::optional<double> radius,
               double link_ratio, unsigned threads) {
  return PreparedProblem(region).verify(centers, radius, link_ratio, threads);
}

Verdict verify(const GeoRegion& region, std::span<const Point> centers,
               std::optional<double> radius, double link_ratio, unsigned threads) {
  return PreparedProblem(region).verify(centers, radius, link_ratio, threads);
}

Verdict verify(const Region& region, std::span<const Point> centers, std::optional<double> radius,
               double link_ratio, const Siting& siting, unsigned threads) {
  return PreparedProblem(region, siting).verify(centers, radius, link_ratio, threads);
}

Verdict verify(const GeoRegion& region, std::span<const Point> centers,
               std::optional<double> radius, double link_ratio, const Siting& siting,
               unsigned threads) {
  return PreparedProblem(region, siting).verify(centers, radius, link_ratio, threads);
}

Verdict verify(const Region& region, const Cover& cover, unsigned threads) {
  return PreparedProblem(region, cover.siting).verify(cover, threads);
}

Verdict verify(const GeoRegion& region, const Cover& cover, unsigned threads) {
  return PreparedProblem(region, cover.siting).verify(cover, threads);
}

}  // namespace cdcp
