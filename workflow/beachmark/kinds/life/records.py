"""Life records: `count` parts whose lives lie in (after, by], with whatever else the study names."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis
from beachmark.errors import StudyError, suggest
from beachmark.kinds.common.temperatures import kelvin
from beachmark.kinds.life import acceleration
from beachmark.kinds.life.forms import form_of, read_form
from beachmark.kinds.life.settings import Settings
from beachmark.kinds.life.suspects import life_suspects
from beachmark.tables.output import show
from beachmark.tables.sheet import Sheet


def read(settings: Settings, sheet: Sheet) -> pd.DataFrame:
    """Columns `record` (the file's row, from 1), `after`, `by`, `count` and `inspection`.

    Where the study has them, also `entry`, `mode`, `removed`, `group`, `temperature`, `load` and `part`.
    """
    settings.unit("age")
    form = form_of(settings, sheet)
    records = read_form(form, settings, sheet)
    records = records.assign(**{role: values[records.index] for role, values in _of_rows(settings, sheet).items()})
    sheet.check()
    sheet.watch(*life_suspects(form, records[: len(sheet)]))
    records = records.assign(record=records.index + 1, inspection=form == "inspections")
    records = records[records["count"] > 0].sort_values("record", kind="stable")
    if not (last_seen(records) > entry_ages(records)).any():
        raise StudyError(
            f"{sheet.cells.file} has no part with any age in the records. Check the age and count columns."
        )
    if settings.grouped:
        _check_groups(settings, records)
    acceleration.check_levels(settings, records, sheet.cells.file)
    if settings.threshold:
        _check_threshold(records, sheet.cells.file)
    return _with_bias(settings, records)


def _of_rows(settings: Settings, sheet: Sheet) -> dict[str, np.ndarray]:
    columns = {"group": sheet.names("group")} if settings.grouped else {}
    if settings.uses("temperature"):
        columns["temperature"] = sheet.numbers("temperature")
        frozen = kelvin(settings, columns["temperature"]) <= 0
        sheet.refuse(frozen, "temperature", "is below absolute zero. Check it and units.temperature.")
    if settings.uses("load"):
        columns["load"] = sheet.numbers("load", above=0)
    if settings.uses("part"):
        columns["part"] = sheet.names("part")
        cure = (
            "is in an earlier row too. Keep each part's latest record only, and give a replacement a name of its own."
        )
        sheet.refuse(pd.Index(columns["part"]).duplicated(), "part", cure)
    elif any(condition.forecasts for condition in settings.predict.values()):
        # Serial numbers only label the table of parts at risk, so they are taken unasked.
        serials = [each.cells for each in sheet.unread_columns() if each.names_rows or each.is_headed_serial]
        columns |= {"part": np.array(serials[0], dtype=object)} if serials else {}
    return columns


def _check_groups(settings: Settings, records: pd.DataFrame) -> None:
    groups = group_names(records)
    if len(groups) < 2:
        raise StudyError("a group effect needs records from at least two groups. Remove `group` from `columns`.")
    for key, use in settings.uses_by_key.items():
        if use.group is not None and use.group not in groups:
            raise StudyError(f"{key}.group: no record has '{use.group}'. {suggest(use.group, groups)}")


def _check_threshold(records: pd.DataFrame, file: str) -> None:
    if not is_failure(records).any():
        raise StudyError(f"{file} has no failure, so it cannot show a threshold. Remove `threshold`.")
    if len(mode_names(records)) > 1 and (is_failure(records) & (records["after"] < records["by"])).any():
        raise StudyError(
            f"{file} has several modes and failures of unknown age, which cannot show a threshold too. "
            "Remove `threshold`, or `mode` from `columns`."
        )


def _with_bias(settings: Settings, records: pd.DataFrame) -> pd.DataFrame:
    if settings.age_bias is None:
        return records
    ages = records.filter(["after", "by", "entry"])
    biased = ages.where(ages == 0, ages * settings.age_bias.factor + settings.age_bias.shift)
    if ((ages > 0) & (biased <= 0)).any(axis=None):
        raise StudyError("age_bias.shift takes an age to zero or below. Use a smaller shift.")
    return records.assign(**biased)


def group_names(records: pd.DataFrame) -> list[str]:
    """In the order of the Stan program's `group_effect`."""
    return sorted(set(records["group"]), key=lambda name: (len(name), name))


def group_index(records: pd.DataFrame) -> np.ndarray:
    return pd.Index(group_names(records)).get_indexer(records["group"])


def mode_names(records: pd.DataFrame) -> list[str]:
    """In the order of the Stan program's vectors. There are none unless the study has the role."""
    return sorted(set(records.get("mode", ())) - {""})


def mode_prefixes(records: pd.DataFrame) -> list[str]:
    """What starts the names of each mode's priors and quantities."""
    return [f"mode.{name}." for name in mode_names(records)] or [""]


def entry_ages(records: pd.DataFrame) -> np.ndarray:
    return records["entry"].to_numpy() if "entry" in records else np.zeros(len(records))


def in_service(records: pd.DataFrame) -> np.ndarray:
    return ~is_failure(records) & ~np.asarray(records.get("removed", False), dtype=bool)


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
    text += "".join(f". {sentence}" for sentence in _particulars(settings, records))
    if settings.age_bias:
        text += f". Ages were altered to {settings.age_bias.factor:g} × recorded {settings.age_bias.shift:+g}"
    options = " after a threshold" * settings.threshold + " in each mode" * (len(mode_names(records)) > 1)
    return f"{text}. Life is taken as {settings.distribution.replace('weibull', 'Weibull')}{options}."


def _particulars(settings: Settings, records: pd.DataFrame) -> Iterator[str]:
    count = records["count"].astype(int)
    if names := mode_names(records):
        by_mode = count.groupby(records["mode"]).sum()
        yield f"By mode: {', '.join(f'{name} {by_mode[name]:,}' for name in names)}"
    if "entry" in records:
        yield f"{count[records['entry'] > 0].sum():,} entered the records late"
    if "removed" in records and records["removed"].any():
        yield f"{count[records['removed']].sum():,} of the survivors were removed"
    for role in settings.factors:
        span = " to ".join(dict.fromkeys(show(end) for end in (records[role].min(), records[role].max())))
        yield f"The {role} was {span} {settings.units.get(role, '')}".strip()
