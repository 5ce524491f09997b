import io
from datetime import date

from pypdf import PdfReader

from reliability.studies import services
from reliability.studies.datafile import read_data
from reliability.studies.models import Study

LIVES = [20, 31, 26, 40, 18, 35, 29, 33]
TEAM = [{"name": "Planner", "duty": "Leads"}]


def start(plant, *, user=None, sites=(), **fields):
    usual = {"title": "Pumps", "team": TEAM, "due_on": date(2030, 1, 1), "part": plant.pump}
    return services.save_study(
        user=user or plant.manager, study=Study(**usual | fields), sites=sites
    )


def approve(plant, study, words="It wears out."):
    acting = {"user": plant.manager, "study": study}
    revision = services.conclude_study(**acting, conclusions=words, measures="None.").revision
    return services.approve_study(**acting, revision=revision)


def observed(study):
    """Entry, age and outcome of each row of the data file."""
    rows = read_data(bytes(study.evaluation.data))
    return [(round(float(r["entry"]), 1), round(float(r["time"]), 1), r["outcome"]) for r in rows]


def pdf_text(content):
    return " ".join(
        " ".join(p.extract_text() for p in PdfReader(io.BytesIO(content)).pages).split()
    )


def summary(study):
    return " ".join(block["text"] for block in study.evaluation.sections[0]["blocks"])
