"""The logger plugin by which `beachmark run` follows Snakemake's jobs. Snakemake finds it by this package's name."""

from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent


class LogHandler(LogHandlerBase):
    writes_to_stream = False
    writes_to_file = False
    # So that Snakemake adds no filter of its own, which `--quiet` would close.
    has_filter = True
    has_formatter = True
    needs_rulegraph = False

    def emit(self, record: LogRecord) -> None:
        # Not at the top: every Snakemake imports this plugin, even one that must run another copy of beachmark.
        from beachmark.pipeline.events import send

        fields = vars(record)
        match fields.get("event"):
            case LogEvent.RUN_INFO:
                send("progress", done=0, total=fields["stats"]["total"])
            case LogEvent.JOB_INFO:
                subject = "/".join(fields["wildcards"].values())
                send("started", id=fields["jobid"], rule=fields["rule_name"], subject=subject, logs=list(fields["log"]))
            case LogEvent.JOB_ERROR:
                send("failed", id=fields["jobid"])
            case LogEvent.JOB_FINISHED:
                send("finished", id=fields["job_id"])
            case LogEvent.PROGRESS:
                send("progress", done=fields["done"], total=fields["total"])
