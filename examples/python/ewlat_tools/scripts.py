"""The console scripts. Each turns a failure into a message and a status."""

import sys
from collections.abc import Callable

from ewlat import ReadError

from .runs import Failure


def guarded(main: Callable[[], None]) -> None:
    try:
        main()
    except (Failure, ReadError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.status if isinstance(error, Failure) else 2)
    except OSError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(1)


def plot() -> None:
    from .plot import main
    guarded(main)


def paper() -> None:
    from .paper import main
    guarded(main)
