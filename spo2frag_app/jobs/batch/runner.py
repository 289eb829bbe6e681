"""Running a batch on any `concurrent.futures` executor, with a journal to resume from."""

import contextlib
import gc
import hashlib
import json
import multiprocessing
import os
import signal
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from spo2frag_app import __version__
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, Noticing, check, in_step, note, unsafe
from spo2frag_app.engine.parallel import core_count
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.atomic import write_failure
from spo2frag_app.files.sheets.decoding import reading_in
from spo2frag_app.jobs.batch.output import (
    Outcome,
    check_outputs,
    unsafe_texts,
    write_nrml,
    write_results,
)
from spo2frag_app.jobs.batch.overview import building_remarks, results_overview
from spo2frag_app.jobs.batch.sparing import check_inputs_spared
from spo2frag_app.jobs.batch.table import Row, read_batch
from spo2frag_app.jobs.options.delivery import deliver
from spo2frag_app.jobs.options.importing import file_stamps
from spo2frag_app.jobs.options.run import project_from
from spo2frag_app.views.content import Table
from spo2frag_app.views.summaries import notice_summary
from spo2frag_app.views.tabs import WORKFLOW

WORKERS = Parameter(
    "Workers", "Processes that share the work.", low=1, high=60, whole=True, option="--workers"
)
IN_FLIGHT = 256  # rows handed to the executor at once, so that memory does not grow with the table
POLL = 0.1  # s; to wake for each row would take time from the workers


@dataclass(frozen=True, kw_only=True)
class BatchJob:
    table: Path
    out: Path
    nrml: Path | None = None
    method: str | None = None  # for rows that name none
    second_opinion: bool = False  # for rows that do not say
    encoding: str | None = None  # of the table, and of the files of rows that name none
    workers: float | None = None
    scheduler: str | None = None

    @property
    def journal(self) -> Path:
        return self.out.with_name(f"{self.out.name}.partial")


@dataclass(frozen=True)
class BatchReport(Noticing):
    buildings: int
    resumed: int
    failures: tuple[str, ...]
    notices: tuple[Notice, ...]  # each failure is among them
    overview: Table
    remarks: tuple[str, ...]  # on single buildings

    @property
    def summary(self) -> str:
        done, failed = self.buildings - len(self.failures), len(self.failures)
        resumed = f" {self.resumed} were kept from an interrupted run." if self.resumed else ""
        return f"{done} of {self.buildings} buildings done; {failed} failed.{resumed}"


def run_row(row: Row) -> Outcome:
    """The same code as `spo2frag run`. No fault of one row stops the others."""
    outcome: Outcome = {"row": row.number, "name": row.name}
    try:
        arguments = row.arguments()
        with reading_in(arguments.encoding):
            findings = deliver(project_from(arguments), WORKFLOW, arguments)
    except InputError as error:
        return outcome | {"error": row.complaint(error)}
    except Exception as error:
        return outcome | {"error": f"An unexpected fault of the program: {error!r}"}
    summary, notices, project = findings.summary, findings.found.notices, findings.project
    if len(project.cases) > 1 and not arguments.case:
        text = (
            f"Of {len(project.cases)} cases, this row gives "
            f"'{project.cases[project.open_case].name}' alone. Give each of the others a row, "
            "under 'case' or 'curve'."
        )
        notices += in_step("batch", [check(text)])
    return (
        outcome
        | {
            key: summary[key]
            for key in ("method", "period_s", "measure", "limit_states", "verdict")
        }
        | notice_summary(notices)
    )


def run_batch(job: BatchJob, progress: Progress = unwatched) -> BatchReport:
    check_outputs(job.out, job.nrml)
    defaults = {"method": job.method, "encoding": job.encoding}
    if job.second_opinion:
        defaults["second opinion"] = "yes"
    with reading_in(job.encoding):
        rows = list(read_batch(job.table, {key: text for key, text in defaults.items() if text}))
    check_inputs_spared(job.table, rows, [job.out, job.journal, *filter(None, [job.nrml])])
    keys = [_key(row) for row in rows]
    try:
        with job.journal.open("a+b") as journal:
            places = _journal_places(journal)
            waiting = [(key, row) for key, row in zip(keys, rows, strict=True) if key not in places]
            resumed = len(rows) - len(waiting)
            with contextlib.closing(_outcomes(job, waiting)) as arriving:
                done = resumed
                for finished in arriving:
                    for key, outcome in finished:
                        places[key] = journal.tell()
                        journal.write(f"{key} {json.dumps(outcome)}\n".encode())
                    journal.flush()
                    progress((done := done + len(finished)) / len(rows))

            def outcomes() -> Iterator[Outcome]:
                for key in keys:
                    journal.seek(places[key])
                    yield json.loads(journal.readline().partition(b" ")[2])

            write_results(job.out, outcomes())
            notices = write_nrml(job.nrml, job.table.stem, outcomes()) if job.nrml else ()
            failures = tuple(
                f"Row {o['row']}, {o['name']}: {o['error']}" for o in outcomes() if "error" in o
            )
            doubtful = [o["name"] for o in outcomes() if unsafe_texts(o)]
            overview, remarks = results_overview(outcomes()), building_remarks(outcomes())
        job.journal.unlink()
    except OSError as error:
        raise write_failure(job.out, error) from error
    if rows[0].guess:
        notices += (note(rows[0].guess),)
    if doubtful:
        notices += (
            unsafe(
                f"The results of {first_few(doubtful)} may be materially wrong. {job.out.name} "
                "says why, under 'unsafe'."
            ),
        )
    notices = in_step("batch", (*map(check, failures), *notices))
    return BatchReport(len(rows), resumed, failures, notices, overview, remarks)


def _key(row: Row) -> str:
    """A finished row is reused only while it, its files and the program are unchanged."""
    try:
        stamps = file_stamps(row.inputs)
    except (OSError, ValueError):
        stamps = ()
    return hashlib.sha256(repr((__version__, row, stamps)).encode()).hexdigest()[:32]


def _journal_places(journal: IO[bytes]) -> dict[str, int]:
    """Where each finished row's line starts. A line cut short by a kill is dropped."""
    places, place = {}, 0
    journal.seek(0)
    for line in journal:
        key, _, outcome = line.partition(b" ")
        try:
            json.loads(outcome if line.endswith(b"\n") else b"")
        except ValueError:
            break
        places[key.decode(errors="replace")] = place
        place += len(line)
    journal.seek(place)
    journal.truncate()
    return places


def _outcomes(
    job: BatchJob, waiting: list[tuple[str, Row]]
) -> Generator[list[tuple[str, Outcome]], None, None]:
    """Rows as they finish; an empty list now and then, so that the caller can cancel."""
    if not waiting:
        return
    running: dict[Future[Outcome], str] = {}
    queue = waiting[::-1]
    with _executor(job, len(waiting)) as executor:
        try:
            while queue or running:
                while queue and len(running) < IN_FLIGHT:
                    key, row = queue.pop()
                    running[executor.submit(run_row, row)] = key
                finished = wait(running, POLL).done
                finished |= {future for future in running if future.cancelled()}
                # Rows that came through reach the journal before any loss is raised.
                sound = [f for f in finished if not f.cancelled() and not f.exception()]
                yield [(running.pop(future), future.result()) for future in sound]
                for future in finished.difference(sound):
                    future.result()
        except BrokenExecutor as error:
            raise InputError(
                "A worker was stopped, perhaps for lack of memory. Run the batch again to "
                "resume it.",
                WORKERS.option,
            ) from error
        except Exception as error:
            if job.scheduler is None:
                raise
            # A row never raises, so this is the cluster's, which has many ways to say it.
            raise InputError(
                f"The Dask cluster at {job.scheduler} was lost, or gave up a row "
                f"({type(error).__name__}). Finished rows are kept: run the batch again to "
                "resume it.",
                "--scheduler",
            ) from error
        finally:
            for future in running:
                future.cancel()


def _start_worker() -> None:
    """Leave Ctrl+C to the main process, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(50_000)  # by default, a sheet's rows are swept over and over

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextlib.contextmanager
def _executor(job: BatchJob, rows: int) -> Iterator[Executor]:
    if job.scheduler is None:
        workers = min(
            int(
                WORKERS.check(
                    job.workers if job.workers is not None else min(core_count(), WORKERS.high)
                )
            ),
            rows,
        )
        # Spawned, not forked: the window has threads.
        with ProcessPoolExecutor(
            workers, multiprocessing.get_context("spawn"), _start_worker
        ) as pool:
            yield pool
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            'Dask is not installed. Install the program with its extra: pip install ".[cluster]".',
            "--scheduler",
        ) from error
    try:
        client = Client(job.scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {job.scheduler}: {error}", "--scheduler"
        ) from error
    with client:
        yield client.get_executor(pure=False)
