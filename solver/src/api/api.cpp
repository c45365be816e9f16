// The public functions. Each prepares its problem, and asks that.
#include "cdcp/prepared.hpp"
#include "certify/analysis.hpp"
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

// An answer that sought its share carries the one that it reached.
const detail::Model& checked(const detail::Model& model, const Cover& cover) {
  if (!cover.share_bound || !model.siting().share) return checked(model, cover.siting);
  Siting siting = cover.siting;
  siting.share = model.siting().share;
  return checked(model, siting);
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

Cover PreparedProblem::most_covered(std::size_t k, double radius, const Options& options) const {
  return detail::most_covered(checked(*model_, options.siting), k, radius, options);
}

Cover PreparedProblem::reachable(double radius, double link_ratio) const {
  return detail::reachable(*model_, radius, link_ratio);
}

ProofCheck PreparedProblem::check_proofs(const Cover& claims) const {
  return detail::check_proofs(*model_, claims);
}

Cover PreparedProblem::analysed(Cover cover, bool with_nearest) const {
  if (cover.analysis.has_cut_sites && !with_nearest) return cover;
  const bool with_share = with_nearest || siting().share || !siting().weights.empty();
  detail::analyse(checked(*model_, cover), cover.centers, cover.unused,
                  {cover.radius, cover.link_ratio, with_share, with_nearest}, cover.analysis);
  return cover;
}

Verdict PreparedProblem::analysed(Verdict verdict, std::span<const Point> centers,
                                  double link_ratio, bool with_nearest) const {
  if (verdict.analysis.has_cut_sites && !with_nearest) return verdict;
  std::vector<Point> all;
  for (const Site& site : siting().sites_in_use(verdict.unused)) all.push_back(site.place);
  all.insert(all.end(), centers.begin(), centers.end());
  detail::analyse(*model_, all, verdict.unused, {verdict.radius, link_ratio, true, with_nearest},
                  verdict.analysis);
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
  return detail::verify(checked(*model_, cover), cover, threads, cover.centers.size() > 2000);
}

bool PreparedProblem::confirm(const Cover& cover, unsigned threads) const {
  return detail::confirm(checked(*model_, cover), cover, threads);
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
