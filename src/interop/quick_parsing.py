"""Has the OpenQASM 3 parsers of Qiskit and Braket work in ANTLR's two stages, which is about twenty times as fast.

The first stage, SLL, gives either the tree of the usual LL mode or an error. After an error the usual mode decides.
"""

from collections.abc import Callable
from typing import Any

import openqasm3.parser  # noqa: F401  Qiskit imports it only when it first reads a program.
from antlr4 import Parser, PredictionMode
from antlr4.error.Errors import ParseCancellationException
from antlr4.error.ErrorStrategy import BailErrorStrategy


def speed_up_loaded_parsers() -> None:
    for parser in Parser.__subclasses__():
        if parser.__name__ == "qasm3Parser":
            parser.program = _in_two_stages(parser.program)


def _in_two_stages(parse: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def program(parser: Any) -> Any:
        usual = parser._interp.predictionMode, parser._errHandler, parser._listeners
        parser._interp.predictionMode, parser._errHandler = PredictionMode.SLL, BailErrorStrategy()
        parser.removeErrorListeners()
        try:
            return parse(parser)
        except ParseCancellationException:
            parser._interp.predictionMode, parser._errHandler, parser._listeners = usual
            parser.reset()
            return parse(parser)

    return program
