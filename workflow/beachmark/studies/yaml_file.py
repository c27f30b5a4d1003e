"""Reading study.yaml as it was written, within limits."""

import math
import re
from pathlib import Path
from typing import Any

import yaml

from beachmark.errors import StudyError
from beachmark.tables import limits
from beachmark.tables.text_files import decode

# What a draft has in place of a value that only the user knows. The question follows it, as a comment.
UNANSWERED = "???"
_QUESTION = re.compile(rf" *(\w+): *{re.escape(UNANSWERED)} +# *(.+)")


class _AsWritten:
    """A number that keeps its spelling. Only the schema knows whether 5.10 is a number, or a name that is not 5.1."""

    spelling: str

    def __str__(self) -> str:
        return self.spelling


class _Integer(_AsWritten, int):
    pass


class _Real(_AsWritten, float):
    pass


class _Loader(yaml.SafeLoader):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        self._sizes: dict[int, int] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Bounds the nesting, and the size that aliases would expand to."""
        self._depth += 1
        if self._depth > limits.STUDY_DEPTH:
            raise StudyError(f"is nested past the limit of {limits.STUDY_DEPTH} levels. Flatten it.")
        alias = self.check_event(yaml.AliasEvent)
        node: Any = super().compose_node(parent, index)
        self._depth -= 1
        if not alias:
            children = [] if isinstance(node, yaml.ScalarNode) else node.value
            flat = [each for pair in children for each in pair] if isinstance(node, yaml.MappingNode) else children
            self._sizes[id(node)] = 1 + sum(self._sizes[id(child)] for child in flat)
        # An alias to a node that is still open has no size yet: it would contain itself.
        if self._sizes.get(id(node), math.inf) > limits.STUDY_EXPANDED_VALUES:
            raise StudyError(f"expands past the limit of {limits.STUDY_EXPANDED_VALUES:,} values. Use fewer aliases.")
        return node

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        """YAML lets a repeated key replace the first in silence, which could drop a whole analysis."""
        node, seen = super().compose_mapping_node(anchor), set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value.strip() in seen:
                    raise yaml.MarkedYAMLError(problem=f"`{key.value}` is given twice", problem_mark=key.start_mark)
                seen.add(key.value.strip())
        return node

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        """Every key is a name, whatever it looks like."""
        super().flatten_mapping(node)
        node.value = [(_as_text(key), value) for key, value in node.value]


def _as_text(key: yaml.Node) -> yaml.Node:
    if not isinstance(key, yaml.ScalarNode):
        return key
    return yaml.ScalarNode("tag:yaml.org,2002:str", key.value, key.start_mark, key.end_mark)


def _spelt(value: float, spelling: str) -> Any:
    if str(value) == spelling:
        return value
    number = _Integer(value) if isinstance(value, int) else _Real(value)
    number.spelling = spelling
    return number


def _integer(loader: _Loader, node: Any) -> Any:
    """YAML 1.1 reads 010 as eight and 1:30 as ninety. Left as text, they are read as written or refused."""
    text = node.value.lstrip("+-")
    if ":" in text or (text != "0" and text.startswith("0")):
        return node.value
    return _spelt(loader.construct_yaml_int(node), node.value)


def _real(loader: _Loader, node: Any) -> Any:
    return node.value if ":" in node.value else _spelt(loader.construct_yaml_float(node), node.value)


def _truth_value(_: _Loader, node: Any) -> Any:
    """`yes`, `no`, `on` and `off` stay words, as a status or a heading needs; a switch still accepts them."""
    return {"true": True, "false": False}.get(node.value.lower(), node.value)


_Loader.add_constructor("tag:yaml.org,2002:int", _integer)
_Loader.add_constructor("tag:yaml.org,2002:float", _real)
_Loader.add_constructor("tag:yaml.org,2002:bool", _truth_value)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)
_Loader.add_constructor("tag:yaml.org,2002:value", lambda _, node: node.value)


def _with_plain_marks(text: str) -> str:
    """Undoes what editors and word processors do: no-break spaces, tabs and curly quotes round a value."""
    text = re.sub("[\u00a0\u202f]", " ", text).replace("\u200b", "")
    text = re.sub(r"(?<=\S)[ \t]+", lambda gap: gap[0].replace("\t", " "), text)
    return re.sub('(?<=: )[\u201c\u201e]([^\n"]*?)[\u201c\u201d]', r'"\1"', text)


def as_written(values: Any) -> Any:
    """What `read_yaml` gave, in a form whose `repr` tells 5.10 from 5.1."""
    if isinstance(values, dict):
        return {key: as_written(value) for key, value in values.items()}
    if isinstance(values, list):
        return list(map(as_written, values))
    return (values, values.spelling) if isinstance(values, _AsWritten) else values


def open_questions(text: str) -> list[str]:
    """What a drafted study still asks, line by line."""
    asked = ((number, _QUESTION.fullmatch(line)) for number, line in enumerate(text.splitlines(), start=1))
    return [f"line {number}, `{match[1]}: {UNANSWERED}`: {match[2]}" for number, match in asked if match]


def read_yaml(path: Path) -> Any:
    try:
        text = _with_plain_marks(decode(limits.read_limited(path, limits.STUDY_BYTES), cure="")[0])
        if questions := open_questions(text):
            raise StudyError(*questions)
        return yaml.load(text, _Loader)
    except OSError as error:
        raise StudyError(f"cannot be read: {error.strerror}. `beachmark init KIND DIR` writes a study.") from None
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise StudyError(f"{line}{error.problem}. Indent with spaces, and check the colons and quotes there.") from None
    except (yaml.YAMLError, ValueError):
        raise StudyError("is not text that YAML can read. Save it as UTF-8.") from None
