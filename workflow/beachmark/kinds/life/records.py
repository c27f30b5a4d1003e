"""The three forms of life records, read into one: `count` parts whose lives lie in (after, by]."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis
from beachmark.errors import StudyError, suggest
from beachmark.kinds.life.settings import Settings
from beachmark.tables.output import show
from beachmark.tables.sheet import Sheet
from beachmark.tables.unread import suspects

_FORMS = {"inspections": ("inspected", "failed"), "lives": ("status",), "intervals": ("after", "by")}


def read(settings: Settings, sheet: Sheet) -> pd.DataFrame:
    """Columns `record` (the file's row, from 1), `after`, `by`, `count`, `inspection` and perhaps `group`."""
    settings.unit("age")
    form = _form(settings, sheet)
    records = {"inspections": _inspections, "lives": _lives, "intervals": _intervals}[form](sheet)
    if settings.grouped:
        records["group"] = sheet.names("group")[records.index]
    sheet.check()
    _watch(sheet, form, records)
    records = records.assign(record=records.index + 1, inspection=form == "inspections")
    records = records[records["count"] > 0].sort_values("record", kind="stable")
    if not ((records["after"] > 0) | np.isfinite(records["by"])).any():
        raise StudyError(f"{sheet.cells.file} has no part with any age. Check the age and count columns.")
    if settings.grouped:
        _check_groups(settings, records)
    return _with_bias(settings, records)


def _watch(sheet: Sheet, form: str, records: pd.DataFrame) -> None:
    sheet.watch(
        suspects.temperatures("fit each temperature apart, or map it with `columns: {group: HEADING}`"),
        suspects.open_role("group", "batches, sites or engines that may differ", numbers=False),
    )
    if form != "inspections":
        sheet.watch(suspects.counts())
    ages = last_seen(records)[: len(sheet)]
    sheet.watch(suspects.entry_ages(ages, "keep only the parts that were watched from new"))
    if form == "intervals":
        sheet.watch(suspects.outcomes(records["by"].to_numpy()))


def _form(settings: Settings, sheet: Sheet) -> str:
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
            f"or after, by. It has: {', '.join(sheet.cells.headings)}. Name the set to use under `columns`."
        )
    if forms == ["inspections"] and "count" in settings.columns:
        raise StudyError("columns.count does not go with inspected and failed, which are counts already. Remove it.")
    return forms[0]


def _counts(sheet: Sheet) -> np.ndarray:
    return sheet.numbers("count", at_least=0, whole=True) if sheet.has("count") else np.ones(len(sheet))


def _inspections(sheet: Sheet) -> pd.DataFrame:
    age = sheet.numbers("age", at_least=0)
    inspected, failed = (sheet.numbers(role, at_least=0, whole=True) for role in ("inspected", "failed"))
    sheet.refuse(failed > inspected, "failed", "is more than the number inspected. Are the two columns swapped?")
    sheet.refuse((age == 0) & (failed > 0), "age", "must be above 0 where parts failed.")
    found = pd.DataFrame({"after": 0.0, "by": age, "count": failed})
    sound = pd.DataFrame({"after": age, "by": np.inf, "count": inspected - failed})
    return pd.concat([found, sound])


def _lives(sheet: Sheet) -> pd.DataFrame:
    age = sheet.numbers("age", at_least=0)
    if not sheet.finds_status():
        others = f" The file also has: {', '.join(sheet.unread_headings())}." * bool(sheet.unread_headings())
        raise StudyError(
            f"{sheet.cells.file} does not say which parts failed. Name the column that does, as in "
            f"`columns: {{status: HEADING}}`.{others} If it lists failures only, add a column `status` with `failed` "
            "in each row. Add any parts still in service too, as `survived`, or every life will come out too short."
        )
    failed = sheet.failed()
    sheet.refuse((age == 0) & failed, "age", "must be above 0 for a failure.")
    return pd.DataFrame({"after": age, "by": np.where(failed, age, np.inf), "count": _counts(sheet)})


def _intervals(sheet: Sheet) -> pd.DataFrame:
    after, by = sheet.numbers("after", at_least=0, blank=0.0), sheet.numbers("by", above=0, blank=np.inf)
    sheet.refuse(by < after, "by", "is before `after`. Leave it blank for a part that has not failed.")
    sheet.refuse((after == 0) & np.isinf(by), "by", "is blank and `after` is zero or blank. Give one of the two.")
    if sheet.finds_status(if_plain=True):
        failed = sheet.failed()
        sheet.refuse(
            failed & np.isinf(by), "by", "is blank, but the status is a failure. Give the age at which it was found."
        )
        after, by = np.where(failed | np.isinf(by), after, by), np.where(failed, by, np.inf)
    return pd.DataFrame({"after": after, "by": by, "count": _counts(sheet)})


def _check_groups(settings: Settings, records: pd.DataFrame) -> None:
    groups = group_names(records)
    if len(groups) < 2:
        raise StudyError("a group effect needs records from at least two groups. Remove `group` from `columns`.")
    for name, condition in settings.predict.items():
        if condition.group is not None and condition.group not in groups:
            raise StudyError(
                f"predict.{name}.group: no record has '{condition.group}'. {suggest(condition.group, groups)}"
            )


def _with_bias(settings: Settings, records: pd.DataFrame) -> pd.DataFrame:
    if settings.age_bias is None:
        return records
    ages = records[["after", "by"]]
    biased = ages.where(ages == 0, ages * settings.age_bias.factor + settings.age_bias.shift)
    if ((ages > 0) & (biased <= 0)).any(axis=None):
        raise StudyError("age_bias.shift takes an age to zero or below. Use a smaller shift.")
    return records.assign(after=biased["after"], by=biased["by"])


def group_names(records: pd.DataFrame) -> list[str]:
    """In the order of the Stan program's `group_effect`."""
    return sorted(set(records["group"]), key=lambda name: (len(name), name))


def group_index(records: pd.DataFrame) -> np.ndarray:
    return pd.Index(group_names(records)).get_indexer(records["group"])


def is_failure(records: pd.DataFrame) -> np.ndarray:
    return np.isfinite(records["by"].to_numpy())


def last_seen(records: pd.DataFrame) -> np.ndarray:
    """The age at which each record was made."""
    return np.where(is_failure(records), records["by"], records["after"])


def inspection_counts(records: pd.DataFrame) -> pd.DataFrame:
    """Inspection records as the user gave them: age, inspected and failed, indexed by record."""
    table = records.assign(age=last_seen(records), failed=records["count"] * is_failure(records))
    return table.groupby("record").agg(age=("age", "first"), inspected=("count", "sum"), failed=("failed", "sum"))


def describe(analysis: Analysis[Settings]) -> str:
    records, settings = analysis.records, analysis.settings
    parts, failed = int(records["count"].sum()), int(records["count"][is_failure(records)].sum())
    ages = last_seen(records)
    text = f"{parts:,} parts: {failed:,} failed and {parts - failed:,} survived"
    text += f", at ages from {show(ages.min())} to {show(ages.max())} (unit: {settings.unit('age')})"
    if settings.grouped:
        text += f", in {records['group'].nunique()} groups"
    if settings.age_bias:
        text += f". Ages were altered to {settings.age_bias.factor:g} × recorded {settings.age_bias.shift:+g}"
    return f"{text}. Life is taken as {settings.distribution.replace('weibull', 'Weibull')}."
