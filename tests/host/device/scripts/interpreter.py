"""Runs on MicroPython: executes each line of hex on standard input, as the raw REPL would.

Usage: interpreter.py VERSION PLATFORM FREE_BLOCKS
"""

import os
import sys
from binascii import unhexlify

real_sys, real_os = sys, os


class Implementation:
    name = sys.implementation.name
    version = tuple(int(part) for part in sys.argv[1].split("."))
    _machine = "stand-in with " + sys.argv[2]
    _mpy = sys.implementation._mpy


class Sys:
    implementation = Implementation
    platform = sys.argv[2]


class Os:
    def __getattr__(self, name):
        return getattr(real_os, name)

    def statvfs(self, path):
        return 4096, 4096, 352, int(real_sys.argv[3]), int(real_sys.argv[3])


class Machine:
    def reset(self):
        real_sys.exit()


sys.modules.update({"sys": Sys, "os": Os(), "machine": Machine()})
names = {}
while line := sys.stdin.readline().strip():
    try:
        exec(unhexlify(line), names)
        print("\4", end="")
    except Exception as error:
        print("\4", end="")
        sys.print_exception(error)
    print("\4", end="")
