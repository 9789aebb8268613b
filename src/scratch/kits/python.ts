/** `.scratch/_kit.py`. `paths` are the folders that the project's packages lie in. */
export function pythonKit(paths: readonly string[]): string {
  return String.raw`# What the scripts share: it prints each example's code with its values, and notes which functions ran.
# It also stops writes outside this folder, new processes and connections. That catches accidents; it is no sandbox.
import contextlib
import inspect
import linecache
import os
import re
import sys
import types

HERE = os.path.dirname(os.path.realpath(__file__))
ROOT = os.path.dirname(HERE)
sys.dont_write_bytecode = True
sys.path[:0] = [os.path.normpath(os.path.join(ROOT, path)) for path in ${JSON.stringify(paths)}]
sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
SCRIPT = sys.modules["__main__"].__file__
_examples, _ran, _unprinted = [], {}, []


class Blocked(PermissionError):
    pass


def _cut(text):
    text = re.sub(r"\s*\n\s*", " ", text)
    return text if len(text) <= 300 else text[:299] + "…"


def _told(error):
    return _cut(f"{type(error).__name__}: {error}" if str(error) else type(error).__name__)


def _echo(last):
    while _unprinted and _unprinted[0] <= last:
        line = linecache.getline(SCRIPT, _unprinted.pop(0)).rstrip()
        if line and not line.lstrip().startswith("show("):
            print(line[2:])


def _print(number, text):
    _echo(number)
    print(re.match(" *", linecache.getline(SCRIPT, number))[0][2:] + text)


def _line_of(error):
    trace, lines = error.__traceback__, [0]
    while trace:
        if trace.tb_frame.f_code.co_filename == SCRIPT:
            lines.append(trace.tb_lineno)
        trace = trace.tb_next
    return max(lines)


def example(title):
    return lambda run: _examples.append((title, run))


def show(label, value, *expected):
    is_action = value is None and not expected and label.endswith(")")
    _print(sys._getframe(1).f_lineno, label if is_action else f"{label} → {_cut(repr(value))}")
    if expected and (value == expected[0]) is False:
        print(f"UNEXPECTED: {label} is {_cut(repr(value))}, not {_cut(repr(expected[0]))}")


@contextlib.contextmanager
def show_error():
    caught = types.SimpleNamespace()
    try:
        yield caught
    except (Blocked, NameError):
        raise
    except (Exception, SystemExit) as error:
        caught.value = caught.exception = error
        caught.type = type(error)
        _print(_line_of(error), "→ raises " + _told(error))


def _note(frame, event, _):
    code = frame.f_code
    if event == "call" and code.co_flags & inspect.CO_NEWLOCALS and code.co_filename.startswith(ROOT + os.sep):
        _ran.setdefault(code.co_filename, {})[getattr(code, "co_qualname", code.co_name)] = True


def findings():
    passed = 0
    for title, run in _examples:
        print("\n## " + title)
        lines, first = inspect.getsourcelines(run)
        _unprinted[:] = range(first + 2, first + len(lines))
        # An example finds its data beside the file that it was taken from.
        origin = re.search(r" \(([^()]+):\d+\)$", title)
        run.__globals__["__file__"] = os.path.join(ROOT, origin[1]) if origin else SCRIPT
        sys.setprofile(_note)
        try:
            if inspect.iscoroutinefunction(run):
                __import__("asyncio").run(run())
            else:
                run()
            _echo(first + len(lines))
            passed += 1
        except (Exception, SystemExit) as error:
            _echo(_line_of(error))
            tried = re.match(r"  ( *)show\((.)(.*?)\2, ", linecache.getline(SCRIPT, _line_of(error)))
            if tried:
                print(tried[1] + tried[3])
            print("FAILED: " + _told(error))
        sys.setprofile(None)
    print(f"\nFINDINGS: examples that ran to the end: {passed} of {len(_examples)}")
    for file, names in _ran.items():
        path = os.path.relpath(file, ROOT).replace(os.sep, "/")
        named = [name for name in names if "<" not in name]
        if named and not path.startswith(".") and "site-packages" not in path:
            print(f"RAN {path}: {', '.join(named)}")
    sys.exit(0 if passed == len(_examples) else 1)


def _is_inside(path):
    if isinstance(path, int) or path in (os.devnull, ":memory:", ""):
        return True
    return os.path.realpath(os.fsdecode(path)).startswith(HERE + os.sep)


_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT
_ONE_PATH = {"os.remove", "os.mkdir", "os.rmdir", "os.chmod", "os.chown", "os.truncate", "os.utime", "shutil.rmtree", "sqlite3.connect"}
_TWO_PATHS = {"os.rename", "os.link", "os.symlink"}
_NEVER = {"subprocess.Popen", "os.system", "os.exec", "os.spawn", "os.posix_spawn", "os.fork", "os.kill"}
_NEVER |= {"socket.connect", "socket.bind", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"}


def _guard(event, args):
    if event in _ONE_PATH or (event == "open" and args[2] & _WRITING):
        harmful = not _is_inside(args[0])
    elif event in _TWO_PATHS:
        harmful = not (_is_inside(args[0]) and _is_inside(args[1]))
    else:
        harmful = event in _NEVER
    if harmful:
        raise Blocked(f"scratch blocked {event}({args[0] if args and isinstance(args[0], (str, os.PathLike)) else ''})")


sys.addaudithook(_guard)
`
}
