"""The tables of the two-stage drive, and the habits that its scripts share."""

from bisect import bisect_right
from contextlib import suppress

from support.pencil import at_least, at_most

# Torque, speed, ratio, hardness, thousands of hours.
_ROWS = """
2000/50/20/250HB/5 1500/80/16/290HB/10 1000/60/20/48HRC/12 750/100/12/290HB/8 500/100/16/63HRC/6
400/200/10/55HRC/7 315/200/12/250HB/5.5 250/250/12/290HB/6 160/160/10/50HRC/7.5 100/200/16/55HRC/10
2000/20/50/230HB/14 1400/30/32/63HRC/6 800/50/25/290HB/7 500/80/20/45HRC/9 250/120/10/55HRC/10
100/80/16/50HRC/12 80/50/25/290HB/16 1800/40/25/250HB/10 1200/60/20/259HB/8 900/75/12/290HB/6.5
2000/35/20/45HRC/9 1750/30/32/48HRC/5 1500/20/40/50HRC/7.5 1250/40/25/290HB/10 1000/50/20/63HRC/14
750/100/12/230HB/11 500/150/10/55HRC/10 350/80/16/50HRC/5.5 280/100/12/290HB/7 200/150/10/230HB/10
"""
# Kilowatts: rated speeds of the motors for 3000, 1500, 1000 and 750 rpm.
_MOTORS = """
0.25:2720/1325/860/645 0.37:2730/1325/880/675 0.55:2770/1390/880/680 0.75:2840/1390/905/680
1.1:2840/1390/905/680 1.5:2850/1400/920/690 2.2:2855/1410/935/710 3:2860/1410/960/710 4:2880/1435/960/720
5.5:2900/1440/960/720 7.5:2895/1450/960/720 11:2900/1460/970/730 15:2930/1460/970/730
18.5:2930/1470/980/730 22:2940/1470/980/730 30:2950/1470/980/735
"""
# Number: dynamic rating, kN.
_BEARINGS = """
202:5.97 204:10.0 205:11.0 206:15.3 207:20.1 208:25.6 209:25.7 210:27.5 211:34.0 212:41.1 213:44.9
214:48.8 215:51.9 216:57.0 217:65.4 218:75.3 219:85.3 220:95.8 302:8.9 304:12.5 305:17.6 306:22.0 307:26.2
308:31.9 309:37.8 310:48.5 311:56.0 312:64.1 313:72.7 314:81.7 315:89.0 316:96.5 317:104.0 318:112.0
319:120.0 320:136.0 36202:6.38 36204:12.3 36205:13.1 36206:18.2 36207:24.0 36208:30.6 36209:32.3
36210:33.9 36211:41.9 36212:48.2 36214:63.0 36302:10.4 36304:13.1 36305:22.0 36306:26.9 36307:35.0
36308:41.3 36309:50.5 36310:59.2 36312:83.0 46304:14.0 46305:21.1 46306:25.6 46307:33.4 46308:39.2
46309:48.1 46310:56.3 46311:68.9 46312:78.8 2204:11.9 2205:13.4 2206:17.3 2207:25.6 2208:33.7 2209:35.3
2210:38.7 2211:43.7 2212:54.8 2213:62.1 2214:61.8 2215:75.4 2305:22.6 2306:30.2 2307:34.1 2308:41.0
2309:56.5 2310:65.2 2311:84.0 2312:100.0 2313:105.0 2314:123.0 2315:142.0 7204:19.1 7206:29.8 7208:42.4
7210:52.9 7212:72.2 7214:95.9 7216:106 7218:141 7304:26 7306:43 7308:66 7310:100 7312:128 7314:170
27306:30.0 27308:48.4 27310:69.3 27312:80.5 27313:89.0 27315:119 1204:7.72 1206:12.2 1208:15.1 1210:17.7
1212:23.8 1214:27.0 1216:31.4 1304:9.76 1306:16.8 1308:23.3 1310:34.1 1312:45.8 1314:58.6 8204:15.8
8205:20.4 8206:23.0 8207:31.6 8208:37.5 8209:39.5 8210:46.0 8211:56.6 8212:65.8 8213:65.8 8214:65.8
8215:68.4
"""
ROWS = [row.split("/") for row in _ROWS.split()]
MOTORS = {
    float(power): dict(zip((3000, 1500, 1000, 750), map(int, speeds.split("/")), strict=True))
    for power, speeds in (entry.split(":") for entry in _MOTORS.split())
}
RATINGS = {number: float(rating) for number, rating in (entry.split(":") for entry in _BEARINGS.split())}
# Each mode's steps: torque over the greatest, and share of time.
MODES = [
    [(1, 1)],
    [(1, 0.5), (0.3, 0.5)],
    [(1, 0.3), (0.8, 0.4), (0.4, 0.3)],
    [(1, 0.25), (0.2, 0.75)],
    [(1, 0.15), (0.6, 0.45), (0.2, 0.4)],
    [(1, 0.18), (0.15, 0.82)],
    [(1, 0.1), (0.6, 0.4), (0.2, 0.5)],
    [(1, 0.125), (0.15, 0.875)],
    [(1, 0.1), (0.5, 0.2), (0.1, 0.7)],
    [(1, 0.063), (0.1, 0.937)],
    [(1, 0.05), (0.4, 0.25), (0.1, 0.7)],
]
R20 = [1, 1.12, 1.25, 1.4, 1.6, 1.8, 2, 2.24, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 5.6, 6.3, 7.1, 8, 9]
PREFERRED = [round(number * decade, 2) for decade in (1, 10, 100, 1000) for number in R20]
MODULES = [1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10]
DISTANCES = [40, 50, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450]
FORM_FACTORS = {17: 4.28, 20: 4.09, 25: 3.9, 30: 3.8, 40: 3.7, 50: 3.66, 60: 3.62, 80: 3.61, 100: 3.6}


class NoGoodError(Exception):
    """A requirement failed, so the next size is tried."""


def require(condition):
    if not condition:
        raise NoGoodError


def closest(value, series):
    return min(series, key=lambda size: abs(size - value))


def neighbours(value, series):
    """The closer first."""
    return sorted(
        at_most(value, series)[-1:] + at_least(value, series)[:1], key=lambda size: abs(size - value)
    )


class Page:
    """One part of the calculation: the pencil, writing under that part's prefix."""

    def __init__(self, pencil, prefix=""):
        self.pencil, self.prefix, self.pick = pencil, prefix, pencil.pick

    def part(self, prefix):
        return Page(self.pencil, prefix)

    def calc(self, name, value):
        return self.pencil.calc(self.prefix + name, value)

    def note(self, name, value):
        self.pencil.written[self.prefix + name] = value
        return value

    def choose(self, name, options):
        require(options)
        return self.note(name, self.pick(options))

    def between(self, name, low, high, usual):
        return self.pencil.between(self.prefix + name, low, high, usual)

    def read(self, name, table, at):
        """Between two rows, or either of them; past the ends, the last row."""
        keys, at = sorted(table), round(at, 9)
        index = bisect_right(keys, at)
        low, high = keys[max(index - 1, 0)], keys[min(index, len(keys) - 1)]
        share = (at - low) / (high - low) if high > low else 0
        between = float(f"{table[low] + share * (table[high] - table[low]):.3g}")
        return self.choose(name, [between, table[high], table[low]] if share else [table[low]])

    def first_good(self, sizes, attempt):
        """Tries each size, rubbing out what a failed try wrote."""
        written, count = dict(self.pencil.written), len(self.pencil.calculated)
        for size in sizes:
            with suppress(NoGoodError):
                return attempt(size)
            self.pencil.written.clear()
            self.pencil.written.update(written)
            del self.pencil.calculated[count:]
        raise NoGoodError
