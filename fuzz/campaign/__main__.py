import sys

from fuzz.campaign.cli import main
from fuzz.campaign.project import Project

sys.exit(main(Project.checkout(), sys.argv[1:]))
