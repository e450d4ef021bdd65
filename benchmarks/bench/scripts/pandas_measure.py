"""Reads an Ultrospec 2000, and adds the readings to a table. Usage: PORT LOG.csv WAIT_S NM..."""

import sys
import time

import pandas as pd
import serial

port = serial.Serial(sys.argv[1], 19200, timeout=10)


def ask(command: str) -> bytes:
    port.write(f"{command}\r\n".encode())
    return port.readline()


ask("CONTROL")
readings = {}
for nm in sys.argv[4:]:
    ask(f"WAVE {nm}")
    time.sleep(float(sys.argv[3]))
    readings[nm] = float(ask("READ?").split()[1])
ask("RELEASE")
table = pd.DataFrame(readings, [pd.Timestamp.now()])
table.to_csv(sys.argv[2], mode="a", header=False)
print(table)
