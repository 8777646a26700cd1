"""Where seeded, stateless tasks run: threads on this machine, or a Dask cluster."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext
from threading import Event
from typing import Any, TypeVar

from .model.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

CONNECT_SECONDS = 5
# How long a cluster may have no workers, at the start or after losing them, before that is an error.
WORKERLESS_SECONDS = 20
_POLL_SECONDS = 0.1


def cores() -> int:
    """The cores that this process may use, which in a container can be fewer than the machine's."""
    from joblib import cpu_count  # It takes a tenth of a second to import, which only a search should pay.

    return cpu_count()


class Cluster(Executor):
    """A Dask client as an executor that knows its size, and says so when it can do no more work."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._last_seen_working = time.monotonic()
        while not (threads := self.threads_now()):
            time.sleep(_POLL_SECONDS)
        self.threads = threads

    def submit(self, function: Callable[..., Result], /, *arguments: Any, **named: Any) -> Future[Result]:
        if self._client.status != "running":
            raise self.lost()
        return self._executor.submit(function, *arguments, **named)

    def threads_now(self) -> int:
        if self._client.status != "running":
            raise self.lost()
        try:
            threads = sum(self._client.nthreads().values())
        except OSError as error:
            raise self.lost() from error
        if threads:
            self._last_seen_working = time.monotonic()
        elif time.monotonic() - self._last_seen_working > WORKERLESS_SECONDS:
            raise InputError(f"The scheduler at {self._address} has no workers. Start some with `dask worker`.")
        return threads

    def lost(self) -> InputError:
        return InputError(f"The scheduler at {self._address} stopped answering. Start it again, or drop --scheduler.")


@contextmanager
def open_executor(threads: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    if scheduler is None:
        with ThreadPoolExecutor(threads or cores(), "vrptw") as pool:
            yield pool
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("A scheduler needs Dask: pip install 'vrptw-planner[cluster]'.") from error
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {scheduler}. Check that it runs, and give its address as tcp://HOST:PORT."
        ) from error
    with client:
        yield Cluster(client, scheduler)


def given_or_threads(executor: Executor | None, threads: int | None) -> AbstractContextManager[Executor]:
    """The caller's executor, which stays open afterwards, or else threads for the length of the block."""
    return open_executor(threads) if executor is None else nullcontext(executor)


def shares_memory(executor: Executor) -> bool:
    return isinstance(executor, ThreadPoolExecutor)


def run_tasks(
    executor: Executor,
    function: Callable[[Task, Event | None], Result],
    tasks: Sequence[Task],
    stop: Event | None = None,
) -> Iterator[tuple[int, Result]]:
    """The (index, result) of `function(task, stop)` as each finishes.

    After `stop`, tasks that have not begun are dropped. Threads see `stop` and are waited for; other processes are not.
    """
    local = shares_memory(executor)
    pending = {executor.submit(function, task, stop if local else None): index for index, task in enumerate(tasks)}
    try:
        while pending:
            finished, _ = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
            for future in finished:
                yield pending.pop(future), _result(executor, future)
            if stop is not None and stop.is_set():
                pending = {future: index for future, index in pending.items() if not future.cancel() and local}
            elif not finished and isinstance(executor, Cluster):
                executor.threads_now()
    finally:
        for future in pending:
            future.cancel()


def _result(executor: Executor, future: Future[Result]) -> Result:
    try:
        return future.result()
    except CancelledError as error:
        if isinstance(executor, Cluster):
            raise executor.lost() from error
        raise
