"""The one place where every table's unread columns are refused, warned of or let pass."""

from collections.abc import Sequence

from beachmark.errors import StudyError
from beachmark.tables.doubts import Doubt
from beachmark.tables.headings import as_yaml
from beachmark.tables.sheet import Sheet
from beachmark.tables.unread import suspects
from beachmark.tables.unread.column import Column
from beachmark.tables.unread.suspects import Evidence, Suspect

_MOST_OFFERED = 3


def judge_unread(sheet: Sheet, *, of_records: bool) -> None:
    """Adds to the sheet's doubts and notes, or raises StudyError. Call it once every role has been read."""
    watched = {"count": suspects.counts("repeat each row that many times")} | sheet.suspects
    open_ones = [suspect for role, suspect in watched.items() if role not in sheet.headings_read()]
    refusals, constants = [], []
    for column in sheet.unread_columns():
        evidence, found = _weighed(column, open_ones, of_records=of_records)
        if _is_identifier(column, evidence, of_records=of_records):
            continue
        place = f"{sheet.cells.file}, column '{column.heading}'"
        if evidence == Evidence.EVIDENT:
            refusals.append(
                f"{place} looks as if it holds {found[0].holds}, which would change the answer, and it is not read. "
                f"Either {_cure(found[0], column)}; or, if it does not matter, {_ignoring(column)}."
            )
        elif evidence or column.varies:
            message = f"{place} {_what_it_may_be(column, evidence, found, of_records=of_records)}"
            bands = column.bands() if of_records and column.varies else None
            sheet.doubts.append(Doubt("unread_column", message, evidence == Evidence.LIKELY, bands))
        else:
            constants.append(f"{column.heading} ({column.cells[0][:40]})")
    if refusals:
        raise StudyError(*refusals)
    if constants:
        sheet.notes.append(f"Not read, and the same in every row: {', '.join(constants)}.")


def _weighed(column: Column, watched: Sequence[Suspect], *, of_records: bool) -> tuple[Evidence, list[Suspect]]:
    """The strongest evidence, and the suspects that have it."""
    weights = [(suspect.weigh(column), suspect) for suspect in watched]
    evidence = max((weight for weight, _ in weights), default=Evidence.NONE)
    found = [suspect for weight, suspect in weights if weight == evidence > Evidence.NONE]
    if evidence == Evidence.POSSIBLE and not of_records and (mappable := [each for each in found if not each.cure]):
        # No fit can show that a further table was misread.
        return Evidence.LIKELY, mappable
    if not column.varies:
        return (Evidence.LIKELY, found) if evidence >= Evidence.LIKELY else (Evidence.NONE, [])
    return evidence, found


def _is_identifier(column: Column, evidence: Evidence, *, of_records: bool) -> bool:
    """A heading alone never makes it one, if its numbers could play a role."""
    if column.names_rows:
        return evidence < Evidence.EVIDENT
    tolerated = (
        Evidence.POSSIBLE if of_records and column.is_headed_serial and column.is_written_as_serial else Evidence.NONE
    )
    return column.varies and column.is_headed_serial and evidence <= tolerated


def _what_it_may_be(column: Column, evidence: Evidence, found: Sequence[Suspect], *, of_records: bool) -> str:
    sentences = [
        "varies, and was not read." if column.varies else f"is {column.cells[0][:40]} throughout, and was not read."
    ]
    sentences += [f"If it holds {each.holds}, {_cure(each, column)}." for each in found[:_MOST_OFFERED]]
    if of_records and evidence < Evidence.LIKELY and not any(each.role == "group" for each in found):
        sentences.append("If it marks records that differ in kind, fit each kind in an analysis of its own.")
    return " ".join([*sentences, f"If it does not matter, {_ignoring(column)}."])


def _cure(suspect: Suspect, column: Column) -> str:
    cure = suspect.cure or f"map it with `columns: {{{suspect.role}: HEADING}}`"
    return cure.replace("HEADING", as_yaml(column.heading))


def _ignoring(column: Column) -> str:
    return f"add `ignore_columns: [{as_yaml(column.heading)}]`"
