"""Tells a change from noise, given log(head / base) for pairs of runs that share a seed."""
import math
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev

# The chance that one test blames an unchanged solver. A run makes some dozens of them.
FALSE_ALARM = 1e-5
# The chance that the true change is above what is given as its most.
FALSE_COMFORT = 0.01


def student(tail: float, freedom: int) -> float:
    """The upper quantile of Student's t, by Cornish and Fisher's series."""
    z = -NormalDist().inv_cdf(tail)
    terms = (z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96,
             (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
             (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160)
    return sum(term / math.pow(freedom, power) for power, term in enumerate(terms))


@dataclass(frozen=True)
class Estimate:
    mean: float
    error: float  # the standard error of the mean
    count: int

    @staticmethod
    def of(logs: list[float]) -> "Estimate":
        return Estimate(fmean(logs), stdev(logs) / math.sqrt(len(logs)), len(logs))

    @property
    def is_real(self) -> bool:
        return abs(self.mean) > student(FALSE_ALARM, self.count - 1) * self.error

    @property
    def margin(self) -> float:
        return student(FALSE_COMFORT, self.count - 1) * self.error

    def hints_at(self, limit: float) -> bool:
        return self.mean > max(math.log1p(limit), self.error)

    def allows(self, rise: float) -> bool:
        return self.mean + self.margin > math.log1p(rise)
