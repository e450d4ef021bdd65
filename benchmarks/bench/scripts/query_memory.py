"""Opens a library, searches it, and prints the process's peak memory in MB. Usage: LIBRARY FILE"""

import re
import resource
import sys
from pathlib import Path

import specbridge

with specbridge.Library(sys.argv[1]) as library:
    specbridge.identify(specbridge.read(sys.argv[2])[0], library.references())
if sys.platform == "linux":  # There, getrusage includes what the parent held before the exec.
    print(int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6)
