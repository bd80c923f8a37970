"""Where the `lpdeck` command starts, as does `python -m lpdeck`."""

import signal


def main() -> None:
    # Until the command handles Ctrl-C, there is nothing to clean up and no call for a traceback.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from lpdeck import cli

    cli.main(prog_name="lpdeck")


if __name__ == "__main__":
    main()
