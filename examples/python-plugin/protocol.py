"""The plugin's side of ringgroom's protocol, as docs/protocol.md describes it.

It serves plain and restricted instances. To take other features, declare
them and add their fields to Problem.
"""

import os
import sys
import tempfile
import threading
import traceback
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import grpc

try:
    import plugin_pb2 as pb
except ModuleNotFoundError as error:
    sys.exit(f"{error}; generate plugin_pb2.py with protoc, as README.md says")

Value = bool | int | float | str
VALUE_FIELDS = {bool: "bool_value", int: "int_value", float: "float_value", str: "string_value"}


@dataclass(frozen=True)
class Option:
    """A setting that users give as --option NAME=VALUE. It has the type of its default."""

    name: str
    summary: str
    default: Value
    low: float = 0  # low and high bound a number, unless both are 0
    high: float = 0


@dataclass(frozen=True)
class Problem:
    """One instance to solve, and how."""

    sets: list[frozenset[int]]
    copies: list[int]  # an index into sets for each copy of each set
    g: int
    seed: int
    options: dict[str, Value]
    timed: bool  # whether there is a time limit to use
    stop: threading.Event  # set at the time limit or on an interrupt


Solver = Callable[[Problem], Iterator[list[list[int]]]]


def serve(
    solver: Solver, name: str, summary: str, accepts: Mapping[str, int], options: Sequence[Option]
) -> None:
    """Serve the host until it has finished or is gone. accepts holds fields of Capabilities."""
    debug = sys.argv[1:] == ["--debug"]
    if not debug and os.environ.get("RINGGROOM_PLUGIN") != "ring-grooming":
        sys.exit(f"This is a ringgroom plugin: use it with --plugin-dir and -a {name}, or give it --debug.")

    description = pb.Description(name=name, summary=summary, accepts=pb.Capabilities(**accepts))
    for o in options:
        default = pb.Value(**{VALUE_FIELDS[type(o.default)]: o.default})
        description.options.add(name=o.name, summary=o.summary, default_value=default, min=o.low, max=o.high)
    finished = threading.Event()

    def shutdown(_request: bytes, _context: Any) -> bytes:
        finished.set()
        return b""  # an empty message

    server = grpc.server(ThreadPoolExecutor(4), options=[("grpc.max_receive_message_length", -1)])
    server.add_generic_rpc_handlers([
        grpc.method_handlers_generic_handler("ringgroom.plugin.v1.Algorithm", {
            "Describe": grpc.unary_unary_rpc_method_handler(
                lambda _request, _context: description, None, pb.Description.SerializeToString),
            "Solve": grpc.stream_stream_rpc_method_handler(
                lambda requests, _context: replies(solver, requests),
                pb.SolveRequest.FromString, pb.SolveReply.SerializeToString),
        }),
        grpc.method_handlers_generic_handler("plugin.GRPCController", {
            "Shutdown": grpc.unary_unary_rpc_method_handler(shutdown),
        }),
    ])

    with tempfile.TemporaryDirectory(dir=os.environ.get("PLUGIN_UNIX_SOCKET_DIR")) as directory:
        path = os.path.join(directory, "socket")
        server.add_insecure_port(f"unix:{path}")
        server.start()
        print(f"RINGGROOM_ATTACH={name}=unix:{path}" if debug else f"1|1|unix|{path}|grpc", flush=True)
        parent = os.getppid()
        while not finished.wait(0.2) and os.getppid() == parent:
            pass
        server.stop(0).wait()


def replies(solver: Solver, requests: Iterator[Any]) -> Iterator[Any]:
    """Answer one call of Solve."""
    sent = next(requests).problem
    problem = Problem(
        sets=[frozenset(s.elements) for s in sent.instance.sets],
        copies=[i for i, s in enumerate(sent.instance.sets) for _ in range(s.count)],
        g=sent.instance.g,
        seed=sent.seed,
        options={name: getattr(value, value.WhichOneof("kind")) for name, value in sent.options.items()},
        timed=sent.time_limit_ns > 0,
        stop=threading.Event(),
    )
    threading.Thread(target=await_stop, args=(requests, problem.stop), daemon=True).start()
    try:
        for groups in solver(problem):
            result = pb.Result()
            for group in groups:
                result.groups.add(members=[pb.Member(set=i, count=n) for i, n in Counter(group).items()])
            yield pb.SolveReply(result=result)
    except Exception as error:
        traceback.print_exc()  # for --verbose
        yield pb.SolveReply(failure=pb.Failure(message=describe(error)))


def describe(error: Exception) -> str:
    """Give an exception's type, the last line of this plugin's own that it passed, and its message."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if os.path.dirname(frame.filename) == os.path.dirname(__file__)]
    frame = (own[1:] or frames)[-1]
    return f"{type(error).__name__} at {os.path.basename(frame.filename)}:{frame.lineno}: {error}"


def await_stop(requests: Iterator[Any], stop: threading.Event) -> None:
    """Set stop when the host says so, as it does at the time limit, or hangs up."""
    try:
        any(request.HasField("stop") for request in requests)
    except grpc.RpcError:
        pass
    stop.set()
