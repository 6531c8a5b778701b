# Types for the names that __init__.py imports on first use.
from typing import Any

from hydraulics.core.errors import InputError as InputError
from hydraulics.criteria.assessment import assess as assess
from hydraulics.formats.study_file import read_study as read_study
from hydraulics.formats.study_file import study_schema as study_schema
from hydraulics.formats.surveys import read_reach as read_reach
from hydraulics.formats.surveys import read_survey as read_survey
from hydraulics.formats.workbooks import table_text as table_text
from hydraulics.hydrology.estimate import Estimate
from hydraulics.profiles.rating import Question as Question
from hydraulics.profiles.rating import rate_section as rate_section
from hydraulics.sections.survey import Survey as Survey
from hydraulics.study.analysis import analyze as analyze
from hydraulics.study.document import Study as Study
from hydraulics.study.facts import Facts as Facts

__version__: str

def estimate_discharge(method: str, /, **inputs: Any) -> Estimate: ...
