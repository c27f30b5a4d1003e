"""The forms of life records, each read into one: `count` parts whose lives lie in (after, by]."""

import numpy as np
import pandas as pd

from beachmark.errors import StudyError
from beachmark.kinds.life.dated import read_dated
from beachmark.kinds.life.outcomes import read_outcomes
from beachmark.kinds.life.settings import Settings
from beachmark.tables.sheet import Sheet

_FORMS = {"inspections": ("inspected", "failed"), "lives": ("status",), "intervals": ("after", "by")}
_DATES = {"installed", "failed_on", "removed_on"}


def form_of(settings: Settings, sheet: Sheet) -> str:
    if dates := sorted(settings.columns.keys() & _DATES):
        for role in settings.columns.keys() & {"age", "inspected", "failed", "after", "by"}:
            raise StudyError(f"columns has both `{role}` and `{dates[0]}`. Give either ages or dates.")
        return "dates"
    for key in (key for key in ("as_of", "date_order") if getattr(settings, key)):
        raise StudyError(
            f"{key} goes with dates. Name them, as in `columns: {{installed: HEADING, failed_on: HEADING}}`."
        )
    # A status may stand beside intervals too.
    by_interval = settings.columns.keys() & {"after", "by"} or (sheet.has("by") and not sheet.has("age"))
    possible = {form: roles for form, roles in _FORMS.items() if form != "lives" or not by_interval}
    named = [form for form, roles in possible.items() if settings.columns.keys() & set(roles)]
    present = [form for form, roles in possible.items() if all(map(sheet.has, roles))]
    partly = [form for form, roles in possible.items() if any(map(sheet.has, roles))]
    forms = named or present or partly or ["lives"] * sheet.has("age")
    if len(forms) != 1:
        raise StudyError(
            f"{sheet.cells.file} must have one of these sets of columns: age, inspected, failed; or age, status; "
            f"or after, by; or the dates installed, failed_on. It has: {', '.join(sheet.cells.headings)}. "
            "Name the set to use under `columns`."
        )
    if forms == ["inspections"] and "count" in settings.columns:
        raise StudyError("columns.count does not go with inspected and failed, which are counts already. Remove it.")
    return forms[0]


def read_form(form: str, settings: Settings, sheet: Sheet) -> pd.DataFrame:
    """Columns `after`, `by` and `count`, and any `entry`, `mode` and `removed`, indexed by the sheet's rows."""
    if form == "inspections":
        records = _inspections(settings, sheet)
    else:
        records = {"lives": _lives, "intervals": _intervals, "dates": read_dated}[form](settings, sheet)
        counts = sheet.numbers("count", at_least=0, whole=True) if sheet.has("count") else 1.0
        records.insert(2, "count", counts)
    if settings.uses("entry") and "entry" not in records:
        records["entry"] = sheet.numbers("entry", at_least=0, blank=0.0)[records.index]
    return _from_entry(sheet, records) if "entry" in records else records


def _inspections(settings: Settings, sheet: Sheet) -> pd.DataFrame:
    age = sheet.numbers("age", at_least=0)
    inspected, failed = (sheet.numbers(role, at_least=0, whole=True) for role in ("inspected", "failed"))
    sheet.refuse(failed > inspected, "failed", "is more than the number inspected. Are the two columns swapped?")
    sheet.refuse((age == 0) & (failed > 0), "age", "must be above 0 where parts failed.")
    found = pd.DataFrame({"after": 0.0, "by": age, "count": failed})
    sound = pd.DataFrame({"after": age, "by": np.inf, "count": inspected - failed})
    if settings.uses("mode"):
        found["mode"], sound["mode"] = read_outcomes(settings, sheet, failed > 0, status=False).modes, ""
        named = found.assign(inspected=inspected, mode=found["mode"].replace("", None))
        again = named.groupby(["by", "inspected"])["mode"].transform("nunique") > 1
        cure = (
            "may count the same parts as a row for another mode. Give the columns `after, by, count, mode` in place "
            "of these, with a row for each mode's failures and one for the sound parts."
        )
        sheet.refuse(again.to_numpy(), "inspected", cure)
    return pd.concat([found, sound])


def _lives(settings: Settings, sheet: Sheet) -> pd.DataFrame:
    age, outcomes = sheet.numbers("age", at_least=0), read_outcomes(settings, sheet, None)
    sheet.refuse((age == 0) & outcomes.failed, "age", "must be above 0 for a failure.")
    return outcomes.beside(pd.DataFrame({"after": age, "by": np.where(outcomes.failed, age, np.inf)}))


def _intervals(settings: Settings, sheet: Sheet) -> pd.DataFrame:
    after, by = sheet.numbers("after", at_least=0, blank=0.0), sheet.numbers("by", above=0, blank=np.inf)
    sheet.refuse(by < after, "by", "is before `after`. Leave it blank for a part that has not failed.")
    sheet.refuse((after == 0) & np.isinf(by), "by", "is blank and `after` is zero or blank. Give one of the two.")
    outcomes = read_outcomes(settings, sheet, np.isfinite(by), may_survive=True)
    failed = outcomes.failed
    sheet.refuse(
        failed & np.isinf(by), "by", "is blank, but the status is a failure. Give the age at which it was found."
    )
    ends = {"after": np.where(failed | np.isinf(by), after, by), "by": np.where(failed, by, np.inf)}
    return outcomes.beside(pd.DataFrame(ends))


def _from_entry(sheet: Sheet, records: pd.DataFrame) -> pd.DataFrame:
    """A part was sound when it entered the records."""
    entry, after, by = records["entry"], records["after"], records["by"]
    late = np.where(np.isinf(by) | (after == by), entry > after, entry >= by) & (records["count"] > 0)
    cure = "is not before the part's last age. It must be the age at which the part entered the records."
    sheet.refuse(late.groupby(level=0).any().to_numpy(), "entry", cure)
    return records.assign(after=np.maximum(after, entry))
