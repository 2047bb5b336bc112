"""The `ppv` command. Whatever only some commands need is imported when they run, to keep a plain answer quick."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from bot.conversation import Conversation, Shelf, Turn, memory_after
from bot.errors import SettingsError
from bot.language import Ask, Memory, QuestionError, View
from bot.language.errors import EXAMPLE

_WORKSPACE = "terminal"
_REFUSED = 2
_USAGE = """ppv [--json] QUESTION...
       ppv chat [--json]
       ppv --output FILE picture|chart QUESTION...
       ppv serve | doctor | manifest [--url URL]"""


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        return _run(*_parse(sys.argv[1:] if arguments is None else arguments))
    except SettingsError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parse(arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        prog="ppv",
        usage=_USAGE,
        description=f"What is a test result worth? Try: ppv {EXAMPLE}, or ppv help.",
        allow_abbrev=False,
    )
    parser.add_argument("--json", action="store_true", help="answer in JSON")
    parser.add_argument("--output", metavar="FILE", type=Path, help="save a picture or chart as .png or .svg")
    parser.add_argument("--url", help="the app's public address, for a manifest that uses HTTP")
    # The question's words are the leftovers, because one may begin with a dash: `->`.
    options, words = parser.parse_known_args(arguments)
    if unknown := [word for word in words if word.startswith("--") and word[2:3].isalpha()]:
        parser.error(f"unknown option {unknown[0]!r}")
    if options.output and options.output.suffix.lower() not in (".png", ".svg"):
        parser.error("--output needs a file name that ends in .png or .svg")
    if options.url and (words != ["manifest"] or not options.url.startswith("https://")):
        parser.error("--url goes with manifest, and must start with https://")
    return options, words


def _run(options: argparse.Namespace, words: list[str]) -> int:
    match words:
        case ["serve"]:
            from bot.slack.server import serve

            return serve()
        case ["doctor"]:
            from bot.slack.doctor import doctor

            return doctor()
        case ["manifest"]:
            from bot.slack.manifest import manifest_yaml

            print(manifest_yaml(options.url), end="")
            return 0
        case ["start"]:
            return _start(options)
        case ["chat"]:
            return _chat(options.json)
    turn = _conversation().answer(" ".join(map(_requoted, words)) if len(words) > 1 else "".join(words))
    return _save(turn, options.output) if options.output and not turn.refused else _print(turn, options.json)


def _requoted(word: str) -> str:
    """The shell has taken the quotation marks off `name="Rapid test"`."""
    key, _, text = word.partition("=")
    needs_them = key.lower() in ("name", "condition", "unit") and " " in text and not set(text) & set('"“=')
    return f'{key}="{text}"' if needs_them else word


def _conversation() -> Conversation:
    @cache
    def store() -> Shelf:
        from bot.settings import StoreSettings, load
        from bot.store.store import Store

        return Store(load(StoreSettings).database)

    return Conversation(store, _WORKSPACE)


def _print(turn: Turn, as_json: bool, *, chatting: bool = False) -> int:
    if as_json:
        print(json.dumps(turn.data(), allow_nan=False), flush=True)
    else:
        from bot.terminal.screen import show

        show(turn.reply, to_stderr=turn.refused and not chatting)
        if isinstance(turn.understood, Ask) and turn.understood.view is View.PICTURE:
            print(f"\nTo save the picture: ppv --output picture.png picture {turn.understood.line!r}")
    return _REFUSED * turn.refused


def _save(turn: Turn, path: Path) -> int:
    if not turn.reply.drawing:
        error = QuestionError("--output saves a picture or a chart.", example=f"--output out.png picture {EXAMPLE}")
        return _print(_conversation().respond(error), as_json=False)
    try:
        path.write_bytes(turn.reply.drawing.render(path.suffix[1:].lower()))
    except OSError as error:
        print(f"Cannot write {path}: {error.strerror}.", file=sys.stderr)
        return 1
    print(f"Saved {path}")
    return 0


def _chat(as_json: bool, memory: Memory | None = None) -> int:
    conversation, prompting = _conversation(), sys.stdin.isatty() and not as_json
    if prompting:
        with suppress(ImportError):
            import readline  # noqa: F401  (importing it gives `input` line editing)
        print("Type a question, a change such as “then sens=99 spec=98”, or “help”. “quit” ends.")
    while True:
        try:
            text = input("\nppv> " * prompting)
        except EOFError:
            return 0
        if not as_json and text.strip().lower() in ("quit", "exit"):
            return 0
        if text.strip() or as_json:
            turn = conversation.answer(text, memory)
            memory = memory_after(turn.understood) or memory
            _print(turn, as_json, chatting=True)


def _start(options: argparse.Namespace) -> int:
    """What `make run` does: serve Slack if it is set up, and otherwise show the example and chat."""
    from bot.settings import SlackPresence, load

    presence = load(SlackPresence)
    if presence.slack_bot_token or presence.slack_app_token:
        return _run(options, ["serve"])
    print(f"ppv {EXAMPLE}\n")
    turn = _conversation().answer(EXAMPLE)
    _print(turn, as_json=False)
    print("\nTo connect Slack, put SLACK_BOT_TOKEN and SLACK_APP_TOKEN in .env: docs/slack-setup.md has the steps.\n")
    return _chat(as_json=False, memory=memory_after(turn.understood))
