import torch


def solve(a, b):
    return lambda: torch.linalg.solve(a, b)


solve_many = solve


def cholesky(a):
    return lambda: torch.linalg.cholesky(a)


def qr(a):
    return lambda: torch.linalg.qr(a).R


def eigh(a):
    return lambda: torch.linalg.eigh(a).eigenvalues


def svd(a):
    return lambda: torch.linalg.svd(a).S


def cdist(a, b):
    return lambda: torch.cdist(a, b)
