"""Records what PyTorch gives on ties, NaN, infinities, signed zeros and the ends of the integer ranges.

    python -B op_edges.py 3 > ../cases/op-edges.jsonl

The argument is the number of cases of each kind.
"""

from math import inf, nan
from random import choice, choices, randint, uniform

import torch
from cases import camel, record_all

KINDS = []
INTEGERS = [torch.int8, torch.uint8, torch.int16, torch.int32, torch.int64]


def kind(record):
    KINDS.append(record)


def drawn(values, *shape, dtype=torch.float64):
    return torch.tensor(choices(values, k=torch.Size(shape).numel()), dtype=dtype).view(shape)


def call(case, name, /, *args, **options):
    return case.run({"call": f"core:{camel(name)}"}, getattr(torch, name), args, options, True)


def bound(case, value):
    return case.add({"value": case.encode(value, bind=False)}, value)


def pair(case, owner, name, *args, **options):
    result = case.method(owner, name, *args, **options)
    case.get(result, "values")
    return result


@kind
def whole_ranges(case):
    for dtype in [torch.int64, torch.int32]:
        start, end, step = uniform(-9, -2), uniform(2, 9), uniform(1, 3)
        arange = lambda a, b, step, dtype: torch.arange(a, b, step, dtype=dtype)
        case.run({"call": "core:arange"}, arange, [start, end], {"step": step, "dtype": dtype}, True)
        call(case, "linspace", end, start, randint(0, 30), dtype=dtype)
        call(case, "logspace", 0, 3, 4, base=2.5, dtype=dtype)


@kind
def origin(case):
    y, x = (drawn([0, 0, 1, -2], 8).requires_grad_() for _ in range(2))
    case.differentiate(case.method(y, "atan2", x, check=True))


@kind
def non_finite(case):
    x, y = (bound(case, drawn([nan, inf, -inf, 0.0, -0.0, 1, -2], 4, 5)) for _ in range(2))
    for name in ["fmax", "fmin", "heaviside"]:
        case.method(x, name, y, check=True)
    case.method(x, "copysign", drawn([inf, -inf, 0.0, -0.0, 1e-300, -2], 5), check=True)
    for name in ["signbit", "isposinf", "isneginf", "count_nonzero"]:
        case.method(x, name, check=True)
    for name in ["nansum", "nanmean"]:
        case.method(x, name, dim=1, check=True)
    case.method(x, "histc", bins=4, min=-2, max=1, check=True)
    case.method(x, "addmm", drawn([1, 2], 4, 2), drawn([1, 2], 2, 5), beta=0, check=True)
    case.method(bound(case, drawn([-inf, -inf, 1, 800], 4, 7)), "logcumsumexp", 1, check=True)
    call(case, "isin", x, drawn([nan, inf, 0, 1], 3), invert=choice([True, False]))
    call(case, "bucketize", x, torch.tensor([-2, 0, 0, 1, inf], dtype=x.dtype), right=choice([True, False]))


@kind
def ties_and_nans(case):
    x = bound(case, drawn([nan, 1, 1, 2, 2, 3, 4], 6, 5))
    for name in ["cummax", "cummin"]:
        case.get(pair(case, x, name, choice([0, 1])), "indices")
    pair(case, x, "nanmedian", dim=1)
    pair(case, x, "kthvalue", randint(1, 5))
    for interpolation in ["linear", "lower", "higher", "midpoint", "nearest"]:
        levels = torch.tensor([0, 0.3, 1], dtype=x.dtype)
        case.method(x, "nanquantile", levels, dim=1, interpolation=interpolation, check=True)
    pair(case, bound(case, drawn([1, 2, 3], 6, 9)), "mode")
    case.method(x, "unique_consecutive", return_inverse=True, return_counts=True, check=True)


@kind
def meeting_values(case):
    for reduce in ["prod", "amax", "amin", "mean"]:
        case.leaves.clear()
        x, source = (drawn([0, 1, 1, -2, 3], *shape).requires_grad_() for shape in [(3, 4), (7, 4)])
        index = drawn([0, 2], 7, 4, dtype=torch.int64)
        case.differentiate(case.method(x, "scatter_reduce", 0, index, source, reduce, check=True))
        for dtype in [torch.int8, torch.float16]:
            others = [value.detach().to(dtype) for value in (x, source)]
            case.method(bound(case, others[0]), "scatter_reduce", 0, index, others[1], reduce, include_self=False, check=True)


@kind
def integer_ends(case):
    for dtype in INTEGERS:
        low, high = max(torch.iinfo(dtype).min + 1, -(2**20)), min(torch.iinfo(dtype).max, 2**20)
        x, y = (bound(case, drawn([low, high, 0, 1, 6, 89, 55, low // 2], 10, dtype=dtype)) for _ in range(2))
        case.method(x, "gcd", y, check=True)
        counts = drawn([0, 1, 7, 8, 15, 31, 64, 100] + [-1] * (low < 0), 10, dtype=dtype)
        case.method(x, "bitwise_left_shift", counts, check=True)
        case.method(x, "bitwise_right_shift", counts, check=True)
    fibonacci = bound(case, torch.tensor([3416454622906707, 12, 0]))
    case.method(fibonacci, "gcd", torch.tensor([5527939700884757, -18, 0]), check=True)


if __name__ == "__main__":
    record_all("op-edges", KINDS)
