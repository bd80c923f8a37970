"""Names numbered in order of arrival, and found again without making a string of them."""

from lpdeck.memory.native import Arena

BITS = 0x7FFFFFFF
# Differs from run to run, so that no file can be made to collide. The numbering does not.
SEED = hash("names") & BITS
NEWLINE = 10


class NameTable:
    """A hash table with linear probing, at most half full. A name is `text[start:end]`.

    Name k lies in `pool` from `offset[k]`, with a line end after it. A slot holds k + 1, or 0.
    """

    def __init__(self) -> None:
        self.arena = Arena()
        self.pool = bytearray()
        self.count = 0
        self.capacity = 64
        self.offset = self.arena.bulk_ints(self.capacity + 1)
        self.offset[0] = 0
        self.digest = self.arena.bulk_ints(self.capacity)
        self.slot = self.arena.bulk_ints(2 * self.capacity)
        self.rehash()

    def find(self, text: bytes, start: int, end: int) -> int:
        """The number of a name, or -1."""
        digest = digest_of(text, start, end)
        mask = 2 * self.capacity - 1
        place = digest & mask
        while self.slot[place]:
            k = self.slot[place] - 1
            if self.digest[k] == digest and self.matches(k, text, start, end):
                return k
            place = (place + 1) & mask
        return -1

    def number_of(self, name: str) -> int:
        text = name.encode()
        return self.find(text, 0, len(text))

    def matches(self, k: int, text: bytes, start: int, end: int) -> bool:
        first = self.offset[k]
        if self.offset[k + 1] - first != end - start + 1:
            return False
        while start < end and self.pool[first] == text[start]:
            first += 1
            start += 1
        return start == end

    def add(self, text: bytes, start: int, end: int) -> int:
        """Number a name that is not in the table yet."""
        k = self.count
        if k == self.capacity:
            self.grow()
        for p in range(start, end):
            self.pool.append(text[p])
        self.pool.append(NEWLINE)
        if len(self.pool) > BITS:
            raise MemoryError("the names outgrew 32-bit indices")
        self.offset[k + 1] = len(self.pool)
        self.digest[k] = digest_of(text, start, end)
        self.count += 1
        self.insert(k)
        return k

    def insert(self, k: int) -> None:
        mask = 2 * self.capacity - 1
        place = self.digest[k] & mask
        while self.slot[place]:
            place = (place + 1) & mask
        self.slot[place] = k + 1

    def grow(self) -> None:
        self.capacity *= 2
        self.offset = self.arena.grown_ints(self.offset, self.count + 1, self.capacity + 1)
        self.digest = self.arena.grown_ints(self.digest, self.count, self.capacity)
        self.slot = self.arena.grown_ints(self.slot, 0, 2 * self.capacity)
        self.rehash()

    def rehash(self) -> None:
        for place in range(2 * self.capacity):
            self.slot[place] = 0
        for k in range(self.count):
            self.insert(k)

    def name(self, k: int) -> str:
        return self.pool[self.offset[k] : self.offset[k + 1] - 1].decode(errors="replace")

    def names(self) -> list[str]:
        return self.pool.decode(errors="replace").split("\n")[: self.count]


def digest_of(text: bytes, start: int, end: int) -> int:
    """FNV-1a in 31 bits, with the high bits folded into the low ones that choose the slot."""
    digest = SEED
    for p in range(start, end):
        digest = ((digest ^ text[p]) * 16777619) & BITS
    return digest ^ (digest >> 15)
