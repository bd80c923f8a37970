"""One numeric field, read as Fortran reads it and rounded as `float` rounds it.

Up to 15 digits and a power of ten up to 22 are exact as doubles, so one multiplication or division
rounds correctly. Anything longer goes through `float`.
"""

from lpdeck.memory.native import Arena

EXACT_DIGITS = 15
EXACT_POWER = 22
HUGE_EXPONENT = 100_000_000


class Number:
    """The last field read: its `value`, where it lies (`begin`, `end`) and how it is written."""

    def __init__(self) -> None:
        self.arena = Arena()
        self.powers = self.arena.floats(EXACT_POWER + 1)
        for power, exact in enumerate([float(f"1e{k}") for k in range(EXACT_POWER + 1)]):
            self.powers[power] = exact
        self.value = 0.0
        self.points = 0  # how many plain fields had a point
        self.mark = 0  # the decimal mark in it, if any
        self.begin = self.end = self.exponent = 0
        self.has_exponent = self.lettered = self.inner_blank = self.out_of_range = False

    def plain(self, text: bytes, first: int, last: int) -> bool:
        """Read a field that is blank, or a short decimal with its point. False for any other."""
        p = first
        while p < last and text[p] == ord(" "):
            p += 1
        if p >= last:
            self.value = 0.0
            return True
        negative = text[p] == ord("-")
        if negative:
            p += 1
        first = p
        point = -1
        digits = 0
        while p < last:
            if ord("0") <= text[p] <= ord("9"):
                digits = 10 * digits + text[p] - ord("0")
            elif text[p] == ord(".") and point < 0:
                point = p
            else:
                break
            p += 1
        if point < 0 or not 1 < p - first <= EXACT_DIGITS + 1:
            return False
        value = 0.0
        if digits:
            value = digits / self.powers[p - point - 1]
            if negative:
                value = -value
        while p < last:
            if text[p] != ord(" "):
                return False
            p += 1
        self.value = value
        self.points += 1
        return True

    def read(
        self,
        text: bytes,
        first: int,
        last: int,
        padding: int,
        decimals: int,
        scale: int,
        zeros: bool,
    ) -> bool:
        """Read any field, with `padding` blanks after it. False if it holds no number.

        `decimals` and `scale` are the d of Fw.d and the k of kP. With `zeros`, blanks after the
        first character are zeros. A comma counts as a point.
        """
        while first < last and text[first] == ord(" "):
            first += 1
        while first < last and text[last - 1] == ord(" "):
            last -= 1
            padding += 1
        self.begin, self.end = first, last
        self.value = 0.0
        self.mark = self.exponent = 0
        self.has_exponent = self.lettered = self.inner_blank = self.out_of_range = False
        if first >= last:
            return True
        start = first + 1 if text[first] in b"+-" else first
        digits = count = fraction = 0
        punched = False
        p = start
        while p < last:
            c = text[p]
            if c in b".," and not self.mark:
                self.mark = c
            elif c != ord(" ") and not ord("0") <= c <= ord("9"):
                break
            elif c == ord(" ") and not zeros:
                self.inner_blank = True
            else:
                if c == ord(" "):
                    self.inner_blank = True
                    c = ord("0")
                else:
                    punched = True
                if count or c != ord("0"):
                    count += 1
                if count <= EXACT_DIGITS:
                    digits = 10 * digits + c - ord("0")
                if self.mark:
                    fraction += 1
            p += 1
        if not punched:
            return last - first == 1 and self.mark == ord(".")
        if not zeros:
            padding = 0
        power = -fraction if self.mark else -decimals
        if p < last:
            if not self._read_exponent(text, p, last, padding, zeros):
                return False
            power += self.exponent
        else:
            power += -scale if self.mark else padding - scale
        if not count:
            return True
        if count > EXACT_DIGITS or abs(power) > EXACT_POWER:
            self.value = _rounded(text[start:p], power, zeros)
        elif power < 0:
            self.value = digits / self.powers[-power]
        else:
            self.value = digits * self.powers[power]
        self.out_of_range = not 0.0 < self.value <= 1.7976931348623157e308
        if text[first] == ord("-"):
            self.value = -self.value
        return not self.out_of_range

    def _read_exponent(self, text: bytes, p: int, last: int, padding: int, zeros: bool) -> bool:
        self.has_exponent = True
        self.lettered = text[p] in b"EeDdQq"
        if self.lettered:
            p += 1
            while p < last and text[p] == ord(" "):
                self.inner_blank = True
                p += 1
        negative = p < last and text[p] == ord("-")
        if p < last and text[p] in b"+-":
            p += 1
        elif not self.lettered:
            return False
        if p >= last:
            return False
        exponent = 0
        while p < last + padding:
            if p < last and text[p] != ord(" "):
                if not ord("0") <= text[p] <= ord("9"):
                    return False
                exponent = 10 * exponent + text[p] - ord("0")
            else:
                self.inner_blank = self.inner_blank or p < last
                if zeros:
                    exponent *= 10
            exponent = min(exponent, HUGE_EXPONENT)
            p += 1
        self.exponent = -exponent if negative else exponent
        return True


def _rounded(mantissa: bytes, power: int, zeros: bool) -> float:
    digits = mantissa.replace(b" ", b"0" if zeros else b"").translate(None, b".,")
    return float(b"%be%d" % (digits, power))
