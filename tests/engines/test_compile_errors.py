import pytest

from beachmark.engines.choice import get_engine
from beachmark.engines.compile_errors import CompileError, failure_in_brief
from support import needs_cmdstan


@pytest.mark.slow
@needs_cmdstan
def test_a_fault_in_a_program_is_a_few_lines_and_a_log(tmp_path, monkeypatch):
    monkeypatch.setenv("BEACHMARK_CACHE", str(tmp_path))
    with pytest.raises(CompileError) as caught:
        get_engine("cmdstan").compile("parameters { real x; }\nmodel { x ~ normal(centre, 1); }\n")
    said, (log,) = str(caught.value), tmp_path.glob("*.log")
    assert len(said.splitlines()) <= 6
    assert all(part in said for part in ("line 2", "centre", "not in scope", "Mend the Stan program", str(log)))
    assert "x ~ normal(centre, 1)" in log.read_text()


@pytest.mark.parametrize(
    ("fault", "cure"),
    [
        (
            "/usr/bin/ld: /opt/env/lib/libtbb.so: undefined reference to `__cxa_call_terminate@CXXABI_1.3.15'",
            "Activate",
        ),
        ("g++: fatal error: Killed signal terminated program cc1plus", "4 GB of memory"),
        ("make: g++: No such file or directory", "Install make and a C++ compiler"),
    ],
)
def test_the_cause_is_found_among_pages_of_warnings(fault, cure, tmp_path):
    noise = ["g++ -O3 -I lib/tbb " + "-Wno-sign-compare " * 40, "model.hpp:9:1: warning: unused variable"] * 200
    said = failure_in_brief("\n".join([*noise, fault, *noise]), tmp_path / "model.log")
    assert said.splitlines()[1:-1] == [f"  {fault}"]
    assert cure in said
