"""Damage to JCAMP-DX and the binary formats gives an InputError, or else spectra."""

import random
import warnings

import numpy as np
import pytest

from specbridge import InputError
from specbridge.errors import SpecbridgeWarning
from specbridge.formats import registry
from specbridge.formats.jcamp import encode
from tests.host.formats.test_jcamp import NTUPLES, TABLES, block, link, pairs
from tests.host.formats.vendor_files import X, Y, old_spc, opus, shimadzu, sp, spa, spc
from tests.support import band

BUILT = {
    "spc": spc([Y, Y], "i4", log=b"A=1\r\n"),
    "spc xyxy": spc([Y, Y], own_x=[X, X], directory=True),
    "old spc": old_spc(),
    "spa": spa([Y, Y]),
    "sp": sp(),
    "opus": opus(),
    "shimadzu": shimadzu(),
    "jcamp": link(
        block(TABLES["DIF DUP"]), block(TABLES["exponents"]), pairs("200,1 201,2")
    ).encode(),
    "ntuples": NTUPLES.encode(),
    "own jcamp": encode([band(name="β", x=X)]),
}
FOLDERS = ["jcamp-*", "*-spc", "omnic-spa", "perkinelmer-sp", "bruker-opus"]
SPLICES = [b"", b"\xff\xff\xff\x7f", b"\xff" * 4, bytes(4), b"9e999", b"s99999999", b"\n##END=\n"]


def decoded(content):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SpecbridgeWarning)
        try:
            return registry.decode(content, "scan")
        except InputError:
            return None


def numbers(spectra):
    return [(s.x.tobytes(), s.y.tobytes(), s.x_unit, s.y_unit) for s in spectra]


def damaged(content, chance):
    """Headers are at the start, so that is hit most."""
    result = bytearray(content)
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(min(len(result), chance.choice([64, 1024, len(result)])))
        if chance.random() < 0.6:
            result[place] ^= 1 << chance.randrange(8)
        else:
            result[place : place + 4] = chance.choice(SPLICES)
    return bytes(result)


def check_cuts(content, ends):
    whole = numbers(decoded(content))
    for end in ends:
        assert (cut := decoded(content[:end])) is None or numbers(cut) == whole, end


def check_damage(content, trials, seed=0):
    chance = random.Random(seed)
    for _ in range(trials):
        spectra = decoded(damaged(content, chance))
        assert spectra is None or (spectra and all(np.isfinite(s.x).all() for s in spectra))


@pytest.mark.parametrize("name", BUILT)
def test_a_cut_file_is_refused_unless_its_spectra_are_whole(name):
    content = BUILT[name]
    check_cuts(content, range(1, len(content), 1 + len(content) // 1000))


@pytest.mark.parametrize("name", BUILT)
def test_damage_raises_only_input_errors(name):
    check_damage(BUILT[name], 200)


@pytest.mark.parametrize("folder", FOLDERS)
def test_instruments_own_files_cut_and_damaged(shared, folder):
    paths = sorted(shared.glob(f"formats/{folder}/*"))
    assert paths
    for path in paths:
        content = path.read_bytes()
        ends = random.Random(0).sample(range(1, len(content)), 15)
        check_cuts(content, [*ends, len(content) - 1, len(content) - 9])
        check_damage(content, 6)
