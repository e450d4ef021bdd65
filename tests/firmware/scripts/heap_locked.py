"""Runs in MicroPython: every kernel with the heap locked, so that allocating raises."""

import sys
from array import array

import micropython

sys.path.insert(0, sys.argv[2])

from bridge.dsp import kernels, signal


def locked(name):
    kernel = getattr(kernels, name)

    def call(*arguments):
        # Written out, because `kernel(*arguments)` would itself allocate.
        names = ["a%d" % i for i in range(len(arguments))]
        scope = dict(zip(names, arguments))
        scope.update(kernel=kernel, lock=micropython.heap_lock, unlock=micropython.heap_unlock)
        source = "def run():\n lock()\n try:\n  return kernel(%s)\n finally:\n  unlock()"
        exec(source % ",".join(names), scope)
        return scope["run"]()

    return call


class LockedKernels:
    def __getattr__(self, name):
        return locked(name)


try:
    locked("reorder")(array("i", [1, 1]), [0, 0], 2, 30)
except MemoryError:
    print("lock works")

signal.kernels = LockedKernels()
buffer = signal.Signal()
count = 0
with open("cases.txt") as file:
    for line in file:
        case = eval(line)
        if isinstance(case[0], str):
            locked(case[0])(*case[1:])
        else:
            buffer.write(0, bytes(array("i", case[2])))
            buffer.run(case[0], case[1])
        count += 1
print(count, "cases")
