import torch
from formats import in_each_format
from torch.nn.functional import conv2d, linear


def both_ways(layer, x, weight, gradient, is_first=False):
    leaves = [weight.requires_grad_()] if is_first else [x.requires_grad_(), weight.requires_grad_()]

    def run():
        output = layer(x, weight)
        return [output, *torch.autograd.grad(output, leaves, gradient)]

    return run


def convolution(x, weight, gradient, options, isFirst):
    def build(*tensors):
        return both_ways(lambda x, weight: conv2d(x, weight, **options), *tensors, isFirst)

    return in_each_format(build, x, weight, gradient)


def dense(x, weight, gradient):
    return both_ways(linear, x, weight, gradient)
