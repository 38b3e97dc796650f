"""Writes ../special-values.json: the special functions at hard arguments, from mpmath at 60 digits."""

import json
from pathlib import Path

import mpmath as mp

mp.mp.dps = 60


def ndtri(p):
    with mp.workdps(400):
        return mp.sqrt(2) * mp.erfinv(2 * p - 1)


def upper_gamma(a, x):
    with mp.workdps(400):
        return 1 - lower_gamma(a, x)


def lower_gamma(a, x):
    return mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1)) * mp.hyp1f1(1, a + 1, x, maxterms=10**6)


def hurwitz(s, q):
    steps = max(0, int(mp.ceil(-q)))
    with mp.workdps(400):
        return mp.fsum((q + k) ** -s for k in range(steps)) + mp.zeta(s, q + steps)


ALL = [-700, -30, -20.5, -19.5, -3.3, -1e-3, 1e-200, 1e-8, 0.3, 1, 2.7, 9.9, 19.99, 20, 26, 300, 712]
GAMMA = [-1000.25, -7.3, -0.999, -1e-9, 1e-12, 0.2, 0.9, 3.5, 9.99, 10, 171.5, 1e12]
INCOMPLETE = [
    *[(a, x) for a in (1e-9, 5e-4, 0.3, 1, 4.5, 19.5, 20, 150) for x in (1e-7, 0.4, 1.2, 5, 21, 140, 200)],
    *[(a, a + z * a**0.5) for a in (1e4, 9.9e5, 1.1e6, 1e8) for z in (-6, -0.5, 0, 1, 7)],
]
FUNCTIONS = {
    "gammaln": (lambda x: mp.log(abs(mp.gamma(x))), GAMMA),
    "digamma": (mp.digamma, GAMMA),
    "polygamma": (
        lambda n, x: (-1) ** (n + 1) * mp.factorial(n) * hurwitz(n + 1, x),
        [(n, x) for n in (1, 2, 5, 30) for x in (-7.3, -0.4, 0.01, 1.5, 12, 1e4)],
    ),
    "zeta": (hurwitz, [*[(s, q) for s in (1.0001, 2, 3.5, 25, 90) for q in (0.1, 1, 8, 45, 1e3)], (3, -200.3)]),
    "erfinv": (mp.erfinv, [-1 + 2**-53, -0.99999, -0.7, -0.5, 1e-300, 1e-9, 0.2, 0.49, 0.51, 0.9, 1 - 1e-12]),
    "ndtri": (ndtri, [5e-324, 1e-300, 1e-30, 1e-5, 0.24, 0.26, 0.5 + 1e-12, 0.7, 0.76, 1 - 1e-15]),
    "ndtr": (mp.ncdf, [-30, -8, -1, 1e-9, 2, 9]),
    "logNdtr": (lambda x: mp.log(mp.ncdf(x)), [-1e8, -300, -36, -5, -1.01, -0.99, 0.5, 4, 11]),
    "erfcx": (lambda x: mp.exp(x * x) * mp.erfc(x), [-26.1, -3.3, 1e-9, 0.7, 11.1, 24.9, 25.1, 1e3, 1e9]),
    "i0": (lambda x: mp.besseli(0, x), ALL),
    "i1": (lambda x: mp.besseli(1, x), ALL),
    "i0e": (lambda x: mp.besseli(0, x) * mp.exp(-abs(x)), [*ALL, 1e9]),
    "i1e": (lambda x: mp.besseli(1, x) * mp.exp(-abs(x)), [*ALL, -1e9]),
    "gammainc": (lower_gamma, INCOMPLETE),
    "gammaincc": (upper_gamma, INCOMPLETE),
}


def row(function, arguments):
    arguments = arguments if isinstance(arguments, tuple) else (arguments,)
    return [*arguments, float(function(*map(mp.mpf, arguments)))]


values = {name: [row(function, each) for each in points] for name, (function, points) in FUNCTIONS.items()}
(Path(__file__).parent.parent / "special-values.json").write_text(json.dumps(values) + "\n")
