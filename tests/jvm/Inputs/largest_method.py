"""Prints how many methods of a jar are parts, and the most bytes of bytecode in any method."""

import struct
import sys
import zipfile

TEXT, LONG, DOUBLE = 1, 5, 6
OTHER_SIZES = {LONG: 8, DOUBLE: 8, 7: 2, 8: 2, 15: 3, 16: 2}  # by tag; the rest have 4 bytes


def methods(file):
    def read(form):
        return struct.unpack(f">{form}", file.read(struct.calcsize(f">{form}")))[-1]

    texts, index, count = {}, 1, read("8xH")
    while index < count:
        tag = read("B")
        texts[index] = file.read(read("H") if tag == TEXT else OTHER_SIZES.get(tag, 4))
        index += 2 if tag in (LONG, DOUBLE) else 1
    file.read(2 * read("6xH"))
    for _fields_then_methods in range(2):
        for _ in range(read("H")):
            name = texts[read("2xH")]
            for _ in range(read("2xH")):
                kind, data = texts[read("H")], file.read(read("I"))
                if kind == b"Code":
                    yield name, int.from_bytes(data[4:8], "big")


jar = zipfile.ZipFile(sys.argv[1])
found = [m for name in jar.namelist() if name.endswith(".class") for m in methods(jar.open(name))]
print("parts:", sum(b"_part" in name for name, _ in found))
print("largest:", max(size for _, size in found))
