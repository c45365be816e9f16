"""Connected disk covering: centers whose equal disks cover a region, and that reach each other.

    cover = cdcp.solve("POLYGON ((0 0, 40 0, 40 30, 0 30, 0 0))", k=12)
    plan = cdcp.fewest_disks(districts, "250m", existing=masts, allowed=rooftops)
    cdcp.verify(districts, plan).ok

Every answer is verified before it is returned, and has the same bits as the command's.
"""
from . import _core
from ._errors import InputError, Note
from ._inputs import File
from ._results import Cover, Verdict
from ._running import Progress
from ._solving import Interrupted, fewest_disks, solve, verify

__version__: str = _core.VERSION
__all__ = ["Cover", "File", "InputError", "Interrupted", "Note", "Progress", "Verdict",
           "fewest_disks", "solve", "verify"]

# Tracebacks and pickles name the package, so its modules are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
