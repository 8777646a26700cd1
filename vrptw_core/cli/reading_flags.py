"""The flags that settle how a file is read."""

import argparse

from ..model.problem import Problem
from ..reading import read_problem


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument_group("reading the file")


def problem_from(arguments: argparse.Namespace) -> Problem:
    return read_problem(arguments.file)
