# A job is a whole stage of a study, since importing lmfit and matplotlib costs more than most fits.
import re
import sys
import time
from pathlib import Path

from snakemake.utils import validate

from thermorefit.errors import ThermorefitError
from thermorefit.fingerprint import fingerprint
from thermorefit.study.discovery import find_studies, study_files
from thermorefit.study.layout import Layout

for key in config.keys() - {"studies", "only"}:  # before the schema, whose message is a page long
    sys.exit(f"error: the configuration has no key '{key}'. It has 'studies' and 'only'.")
if config["studies"]:  # importing the validator would slow a rebuild with nothing to do by a sixth
    validate(config, "../schemas/config.schema.yaml")

ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
if workflow.deployment_settings.deployment_method:
    # By name, once it is created: Snakemake would copy the file away from the paths within it.
    ENVIRONMENT, PYTHON = "thermorefit", "python"
else:
    ENVIRONMENT, PYTHON = str(ROOT / "envs" / "environment.yaml"), sys.executable
SUMMARY = "logs/report.log"
STARTED = time.time()


def paths(key):
    given = config.get(key) or []
    return [Path(str(path)) for path in (given if isinstance(given, list) else [given])]


def discover():
    try:
        studies = find_studies([*(paths("only") or [ROOT / "raw_data"]), *paths("studies")])
        for name in studies if config.get("only") else ():  # Snakemake would remove what is there
            Layout(Path(), name).check_ours()
        return studies
    except ThermorefitError as error:
        sys.exit(f"error: {error}")


STUDIES = discover()


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),


def code_stamp(stage):
    """Name a file for the stage's source. Snakemake does not see imported code change by itself."""
    return f".snakemake/code/{stage}.{fingerprint(stage)}"


# These take `input`, so Snakemake does not record them. To compare any recorded parameter it imports
# pandas, which would add a quarter to a rebuild with nothing to do. The inputs tell all the same.
def study_command(wildcards, input):
    return [PYTHON, "-m", "thermorefit", "stage", "study", str(STUDIES[wildcards.study])]


def report_command(wildcards, input):
    return [PYTHON, "-m", "thermorefit", "stage", "report", *STUDIES]


def study_inputs(wildcards):
    return [str(path) for path in study_files(STUDIES[wildcards.study])]


def print_summary():
    if Path(SUMMARY).exists():
        print(Path(SUMMARY).read_text(encoding="utf-8"), end="")


def print_errors():
    """Repeat the failed jobs' messages at the end, since Snakemake's own output buries them."""
    for log in sorted(Path("logs").rglob("*.log")):
        if log.stat().st_mtime >= STARTED:
            for message in re.findall(r"^error: .*", log.read_text(errors="replace"), re.M):
                print(message, file=sys.stderr)
