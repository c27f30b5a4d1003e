"""The keys that say how to read a table: the records, or a further one."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from pydantic import ValidationInfo, model_validator
from pydantic.json_schema import SkipJsonSchema

from beachmark.core.fields import Strict, Words
from beachmark.errors import StudyError, suggest
from beachmark.tables.cells import Cells, read_cells

if TYPE_CHECKING:
    from beachmark.tables.sheet import Sheet


class Status(Strict):
    """What the cells of the status column mean."""

    failed: Words = []
    """The value, or list of values, that marks a failure."""
    survived: Words = []
    """The value, or list of values, that marks a survivor or run-out."""

    @model_validator(mode="before")
    @classmethod
    def _no_truth_values_as_numbers(cls, values: Any) -> Any:
        """Here they are welcome: a column may hold True and False."""
        return values

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        for word in set(self.failed) & set(self.survived):
            raise ValueError(f"'{word}' cannot mean both failed and survived. Remove it from one.")
        return self


class TableFile(Strict):
    """How to read a table. All but `columns` are needed only where the file is ambiguous."""

    # The roles that `columns` may map.
    ROLES: ClassVar[tuple[str, ...]] = ()

    columns: dict[str, str] = {}
    """The file's heading for each role, where the two differ."""
    sheet: str | None = None
    """The sheet of a workbook."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark. The other mark is then a thousands separator."""
    encoding: str | None = None
    """The code page of a file that is not Unicode, such as cp1251."""

    def open(self, source: Path | Cells, roles: Collection[str], status: Status | None = None) -> "Sheet":
        """`source` is a file, or the cells of a DataFrame."""
        from beachmark.tables.sheet import Sheet

        if isinstance(source, Path):
            wanted = [self.columns.get(role, role) for role in roles]
            source = read_cells(source, wanted, sheet=self.sheet, encoding=self.encoding)
        elif self.sheet or self.encoding:
            raise StudyError(f"{source.file} is no file, so it has no `sheet` or `encoding`. Remove that key.")
        return Sheet(source, self.columns, status.model_dump() if status else None, self.decimal)


class ExtraTable(TableFile):
    """A table of numbers besides the records. It is read as the study loads, and travels with the settings."""

    OPTIONAL_ROLES: ClassVar[tuple[str, ...]] = ()

    file: str | None = None
    """The table, relative to the study's folder."""
    values: dict[str, list[float]] = {}
    """The numbers by role, in place of `file`."""
    headings: SkipJsonSchema[dict[str, str]] = {}  # as found in the file, by role

    @model_validator(mode="before")
    @classmethod
    def _read_file(cls, given: Any, info: ValidationInfo) -> Any:
        given = {"file": given} if isinstance(given, str | Cells) else given
        if not (info.context and isinstance(given, dict) and isinstance(given.get("file"), str | Cells)):
            return given
        if "values" in given:
            raise ValueError("give either `file` or `values`, but not both.")
        options = TableFile.model_validate({key: given[key] for key in TableFile.model_fields if key in given})
        source = info.context["folder"] / given["file"] if isinstance(given["file"], str) else given["file"]
        try:
            sheet = options.open(source, (*cls.ROLES, *cls.OPTIONAL_ROLES))
            values = {
                role: sheet.numbers(role).tolist() for role in (*cls.ROLES, *filter(sheet.has, cls.OPTIONAL_ROLES))
            }
            sheet.check()
            file = given["file"] if isinstance(source, Path) else source.file
            return given | {"file": file, "values": values, "headings": sheet.headings_read()}
        except StudyError as error:
            raise ValueError(str(error)) from None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        roles = (*self.ROLES, *self.OPTIONAL_ROLES)
        for role in {*self.columns, *self.values} - set(roles):
            raise ValueError(f"'{role}' is not a column here. {suggest(role, roles)}")
        whole = set(self.ROLES) <= self.values.keys() and len(set(map(len, self.values.values()))) == 1
        if not (whole or self.awaits_values):
            raise ValueError(f"give `file`, or `values` with lists of one length for: {', '.join(self.ROLES)}.")
        return self

    @property
    def awaits_values(self) -> bool:
        return False


class ModelledTable(ExtraTable):
    """A table that its kind can also work out from a model, in the module `tabulate` and in a job of its own."""

    @property
    def is_modelled(self) -> bool:
        raise NotImplementedError

    @property
    def awaits_values(self) -> bool:
        return self.is_modelled and not self.values

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.is_modelled and self.file:
            raise ValueError("give either `file` or a model, but not both.")
        return self
