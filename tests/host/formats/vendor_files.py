"""Small files in the instruments' binary formats, built from the formats' descriptions."""

import struct

import numpy as np

X = np.arange(400.0, 395.0, -1)
Y = np.array([0.5, 0.25, -0.125, 1.5, 0.75])


def spc(ys=(Y,), kind="f4", order="<", x=None, own_x=None, directory=False, log=b"", labels=b""):
    """New layout. Integer subfiles of a multifile each have another exponent."""
    flags = (kind == "i2") | 4 * (len(ys) > 1) | 32 * bool(labels)
    flags |= 192 if own_x else 128 * (x is not None)
    body = b"" if x is None else np.asarray(x, order + "f4").tobytes()
    entries = b""
    for index, y in enumerate(ys):
        exponent = -128 if kind == "f4" else 3 + index
        stored = y if kind == "f4" else y * 2.0 ** (8 * int(kind[1]) - exponent)
        entries += struct.pack(order + "IIf", 512 + len(body), 0, 0)
        body += struct.pack(order + "xbHff4xI12x", exponent, index, 10, 12, len(y))
        body += np.asarray(own_x[index], order + "f4").tobytes() if own_x else b""
        body += stored.astype(order + kind).tobytes()
    points = (512 + len(body)) * directory if own_x else len(ys[0])
    body += entries * directory
    version, exponent = b"L" if order == ">" else b"K", -128 if kind == "f4" else 3
    header = struct.pack(
        order + "BcxbIddIBB", flags, version, exponent, points, X[0], X[-1], len(ys), 3, 2
    )
    log_offset = 512 + len(body) if log else 0
    header += struct.pack(order + "58x130s30sI260x", b"a comment\0old", labels, log_offset)
    return header + body + (struct.pack(order + "III52x", 64 + len(log), 0, 64) + log) * bool(log)


def old_spc(ys=(Y,)):
    content = struct.pack("<BchfffBB206x", 4 * (len(ys) > 1), b"M", 3, len(Y), X[0], X[-1], 3, 2)
    for y in ys:
        content += struct.pack("<xb30x", 3)
        content += b"".join(struct.pack("<hH", *divmod(int(v * 2**29), 2**16)) for v in y)
    return content


def spa(ys=(Y,), y_code=17, gap=0):
    """The values come before their header, and `gap` moves them all."""
    blocks = [(27, "Résolution: 4".encode("cp1252"))]
    for index, y in enumerate(ys):
        blocks += [(3, y.astype("<f4").tobytes())]
        blocks += [(2, struct.pack("<4xIIIff12xI", len(y), 3, y_code, X[0], X[-1], 16))]
        blocks += [(107, struct.pack("<256sI", b"member %d" % index, 0))] * (len(ys) > 1)
    head = struct.pack("<30s256s8xHI4x", b"Spectral Data File\r\n", b"film", len(blocks), 86400)
    body = bytes(gap)
    for kind, block in blocks:
        head += struct.pack("<HII6x", kind, 304 + 16 * len(blocks) + len(body), len(block))
        body += block
    return head + body


def sp(y_label=b"A", alias=b"film", points=None, step=-1):
    def block(code, content):
        return struct.pack("<HI", code, len(content)) + content

    def text(code, content):
        return block(code, struct.pack("<HH", 0x7523, len(content)) + content)

    members = [
        block(35711, block(121, text(35698, "José".encode("cp1252")) + text(35699, b"Created"))),
        block(35698, struct.pack("<Hdd", 0x751D, X[0], X[-1])),
        block(35700, struct.pack("<Hd", 0x751B, step)),
        block(35701, struct.pack("<HI", 0x752B, points or len(Y))),
        text(35703, b"nm"),
        text(35704, y_label),
        text(35713, alias),
        block(35708, struct.pack("<HI", 0x7516, 8 * len(Y)) + Y.astype("<f8").tobytes()),
    ]
    return b"PEPE2D constant interval DataSet file".ljust(44, b"\0") + block(120, b"".join(members))


def opus_parameters(**values):
    content = b""
    for key, value in values.items():
        kind = {int: 0, float: 1, str: 2}[type(value)]
        field = struct.pack(f"<{('i', 'd', '8s')[kind]}", value.encode() if kind == 2 else value)
        content += struct.pack("<4sHH", key.encode(), kind, len(field) // 2) + field
    return content + b"END".ljust(8, b"\0")


def opus_spectrum(code, y=Y, data=None, **changes):
    """A data block, with a spare value at its end, and its status block."""
    status = {"DPF": 1, "NPT": len(y), "FXV": 400.0, "LXV": 396.0, "CSF": 1.0, "DXU": "NM"}
    status |= {"MNY": float(y.min()), "MXY": float(y.max()), **changes}
    data = data or np.r_[y, 99].astype("<f4").tobytes()
    return [(code, data), (code | 0x10, opus_parameters(**status))]


def opus(blocks=None):
    blocks = [(0xA0, opus_parameters(SNM="soil")), *(blocks or opus_spectrum(0x100F))]
    head = struct.pack("<4sdIII", b"\n\n\xfe\xfe", 920622, 24, len(blocks), len(blocks))
    body = b""
    for code, block in blocks:
        head += struct.pack("<III", code, len(block) // 4, 24 + 12 * len(blocks) + len(body))
        body += block
    return head + body


def shimadzu(sets=(("RawData", Y),), mode="Absorbance", points=None):
    def texts(*items):
        return b"".join(bytes([len(item)]) + item.encode() for item in items)

    page = bytes(8) + texts("[Instrument]") + b"\1\0\0\0" + texts("Measuring Mode:", mode)
    group = {}
    for number, (name, y) in enumerate(sets, 1):
        data = {"X Data.1": X.astype("<f8").tobytes(), "Y Data.1": y.astype("<f8").tobytes()}
        data["Data Header.1"] = struct.pack("<II", points or len(y), 2)
        group[f"DataSet{number}"] = {
            "DataSetHeaderInfo": texts(name) + struct.pack("<4xd", 36526.5) + texts("me", ""),
            "DataSpectrumStorage": {"Data": data},
            "MethodStorage": {"PageTexts0": page},
        }
    return ole({"DataStorage1": {"DataStorageName": texts("dye"), "DataSetGroup": group}})


END_OF_CHAIN, NOTHING = 0xFFFFFFFE, 0xFFFFFFFF


def ole(tree):
    """Sector 0 is the table of sectors, and sector 1 that of the streams' 64-byte sectors."""
    entries, small, small_table = [], bytearray(), []

    def chain(table, size, unit):
        start = len(table)
        table += [*range(start + 1, start - (-size // unit)), END_OF_CHAIN]
        return start

    def add(name, content, kind=1):
        entries.append(entry := [name, kind, NOTHING, NOTHING, 0, 0])
        if isinstance(content, bytes):
            entry[1:] = 2, NOTHING, NOTHING, chain(small_table, len(content), 64), len(content)
            small.extend(content + bytes(-len(content) % 64))
            return
        for child in content.items():
            index = len(entries)
            add(*child)
            entries[index][2], entry[3] = entry[3], index

    def sector_of(table):
        return struct.pack("<128I", *table, *[NOTHING] * (128 - len(table)))

    add("Root Entry", tree, 5)
    table = [0xFFFFFFFD, END_OF_CHAIN]
    chain(table, 128 * len(entries), 512)
    entries[0][4:] = chain(table, len(small), 512), len(small)
    directory = b"".join(
        struct.pack(
            "<64sHBBIII36xIQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, NOTHING, *rest
        )
        for name, kind, *rest in entries
    )
    header = struct.pack("<8s16x5H10x", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9I", 1, 2, 0, 4096, 1, 1, END_OF_CHAIN, 0, 0).ljust(468, b"\xff")
    parts = header, sector_of(table), sector_of(small_table), directory, bytes(small)
    return b"".join(part + bytes(-len(part) % 512) for part in parts)


def patched(content, offset, layout, *values):
    changed = bytearray(content)
    struct.pack_into(layout, changed, offset, *values)
    return bytes(changed)
