from formats import in_each_format
from torch.nn import functional


def add(x, y):
    return lambda: x + y


add_tiny = add


def sum(x):
    return x.sum


def sum_first(x):
    return lambda: x.sum(0)


def sum_last(x):
    return lambda: x.sum(1)


def softmax(x):
    return lambda: x.softmax(1)


def exp(x):
    return x.exp


def tanh(x):
    return x.tanh


def gelu(x):
    return lambda: functional.gelu(x)


def layer_norm(x, weight, bias):
    return lambda: functional.layer_norm(x, weight.shape, weight, bias)


def batch_norm(x, mean, variance, weight, bias):
    return in_each_format(lambda x: lambda: functional.batch_norm(x, mean, variance, weight, bias, training=True), x)


def transpose(x):
    return lambda: x.transpose(0, 1).contiguous()


def index_mask(x, mask):
    return lambda: x[mask]


def sort(x):
    return lambda: x.sort(1).values
